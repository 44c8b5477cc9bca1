// Debian's LAMMPS headers name these, and lack the copy of {fmt} that declares them. The kernel calls none of them.
#pragma once
#include <string>
#include <vector>

namespace fmt {
struct string_view;
struct format_args {};
template <class... Checked, class... Given>
format_args make_args_checked(const Given &...);
template <class... Given>
format_args make_format_args(const Given &...);
}  // namespace fmt
