# make -C kernel [OUT=path] [CXXFLAGS=...]: see docs/kernel.md.
OUT ?= lmp-fuelmd
CXX = mpicxx
CXXFLAGS ?= -O3 -march=native

$(OUT): main.cpp $(wildcard *.h)
	$(CXX) -std=c++17 -Wall -fno-math-errno -Istand-in $(CXXFLAGS) $(shell pkg-config --cflags liblammps) main.cpp -o $@ $(shell pkg-config --libs liblammps)
