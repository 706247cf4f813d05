#pragma once

#include "logic/values/drawer.hpp"

namespace uriel::obligations {

/// Deprecated: `logic::Drawer` does this.
class Generator : public logic::Drawer {
public:
    explicit Generator(std::span<const logic::Term> formulas) : Drawer(landmarks_in(formulas)) {}
};

inline constexpr std::size_t longest_array = logic::longest_drawn_array;

} // namespace uriel::obligations
