// Private to uriel: not installed.
#pragma once

#include "obligations/strategy/inductive/testing.hpp"

namespace uriel::obligations::inductive {

/// A clause, and the instance of it that some assumptions contradict.
struct Generalisation {
    Clause clause;
    Bindings instance;
};

/// Lemmas that would close a case that is stuck, boldest first. Each comes of its assumptions by
/// steps that the tests allow: naming a subterm, dropping an assumption, cancelling what both sides
/// of an equation share, and telling apart the occurrences of a variable.
std::vector<Generalisation> generalisations_of(const Literals& stuck, Store& store, Tester& tester);

} // namespace uriel::obligations::inductive
