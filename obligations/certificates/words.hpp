// Private to uriel: not installed.
#pragma once

#include "logic/terms/type.hpp"
#include "obligations/kernel/trace.hpp"

#include <array>
#include <string_view>

// The words of a certificate, which its writer and its reader share.
namespace uriel::obligations {

inline constexpr auto rule_words = std::to_array<std::pair<kernel::Rule, std::string_view>>({
    {kernel::Rule::Assume, "assume"},
    {kernel::Rule::Weaken, "weaken"},
    {kernel::Rule::Cut, "cut"},
    {kernel::Rule::Cases, "cases"},
    {kernel::Rule::Ways, "ways"},
    {kernel::Rule::Condition, "condition"},
    {kernel::Rule::Split, "split"},
    {kernel::Rule::Instantiate, "instantiate"},
    {kernel::Rule::Choose, "choose"},
    {kernel::Rule::Generalise, "generalise"},
    {kernel::Rule::Induction, "induction"},
    {kernel::Rule::Schema, "schema"},
    {kernel::Rule::Oracle, "oracle"},
    {kernel::Rule::Normalise, "normalise"},
    {kernel::Rule::Absurd, "absurd"},
    {kernel::Rule::Solve, "solve"},
    {kernel::Rule::Given, "given"},
    {kernel::Rule::Statement, "statement"},
    {kernel::Rule::Instance, "instance"},
    {kernel::Rule::Witness, "witness"},
    {kernel::Rule::Fact, "fact"},
    {kernel::Rule::Learn, "learn"},
    {kernel::Rule::Keep, "keep"},
    {kernel::Rule::Look, "look"},
    {kernel::Rule::Sorts, "sorts"},
    {kernel::Rule::Premises, "premises"},
    {kernel::Rule::Failures, "failures"},
    {kernel::Rule::Evaluate, "evaluate"},
    {kernel::Rule::SolveSets, "solve-sets"},
    {kernel::Rule::Deny, "deny"},
    {kernel::Rule::Assert, "assert"},
    {kernel::Rule::Specialise, "specialise"},
    {kernel::Rule::Lemma, "lemma"},
    {kernel::Rule::Consider, "consider"},
    {kernel::Rule::Unmatched, "unmatched"},
    {kernel::Rule::Ground, "ground"},
    {kernel::Rule::Unfold, "unfold"},
    {kernel::Rule::Size, "size"},
    {kernel::Rule::Product, "product"},
});

inline constexpr auto type_words = std::to_array<std::pair<logic::TypeKind, std::string_view>>({
    {logic::TypeKind::Bool, "bool"},
    {logic::TypeKind::Int, "int"},
    {logic::TypeKind::Real, "real"},
    {logic::TypeKind::Declared, "declared"},
    {logic::TypeKind::Array, "array"},
    {logic::TypeKind::Bag, "bag"},
    {logic::TypeKind::Set, "set"},
    {logic::TypeKind::Pair, "pair"},
    {logic::TypeKind::Record, "record"},
    {logic::TypeKind::Char, "char"},
    {logic::TypeKind::FiniteSet, "finite-set"},
    {logic::TypeKind::Map, "map"},
    {logic::TypeKind::Data, "data"},
});

} // namespace uriel::obligations
