// The coefficients that LAMMPS's own styles hold, read from the sections that they write for a data file.
#pragma once
#include <cstdio>
#include <cstdlib>
#include <map>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace fuelmd {

using Row = std::vector<double>;

class Coefficients {
 public:
  /// Without an accelerator's suffix, and "none" if there is none.
  std::string style = "none";

  template <class Style>
  Coefficients(const char *name, Style *holder, void (Style::*write)(FILE *) = &Style::write_data) {
    if (!holder) return;
    style = name;
    for (const char *suffix : {"/opt", "/omp"}) style = style.substr(0, style.find(suffix));
    char *text = nullptr;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    (holder->*write)(stream);
    std::fclose(stream);
    std::istringstream lines(text);
    std::free(text);
    std::string heading;
    for (std::string line; std::getline(lines, line);) {
      std::istringstream words(line);
      Row row;
      for (double value; words >> value;) row.push_back(value);
      if (!row.empty())
        sections[heading].emplace_back(row.begin() + 1, row.end());
      else if (!line.empty())
        heading = line.substr(0, line.find(' '));
    }
  }

  /// The numbers after the first, in the line of that number under a heading such as "BondBond".
  const Row &row(int number, const std::string &heading = "") const { return sections.at(heading).at(number - 1); }

  [[noreturn]] void refuse(const std::string &kind) const {
    throw std::runtime_error("it does not know " + kind + "_style " + style);
  }

 private:
  std::map<std::string, std::vector<Row>> sections;
};

}  // namespace fuelmd
