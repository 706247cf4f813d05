#pragma once

#include "engine/program/code.hpp"

#include <optional>
#include <span>
#include <string>

namespace uriel::engine::semantics {

/// The visible names with that role; without one, all but the procedures.
Declarations declared_in(const Scope& scope, std::optional<Role> role = std::nullopt);
logic::Terms terms_in(const Program& program);
/// The scope's variables that the program may change; no procedure is declared outside it.
/// A command may change those of `shared` too.
Declarations changed_by(const Program& program, const Scope& scope, const Scope& shared = {});

/// The expressions that a statement evaluates itself, apart from its parts.
logic::Terms executed_by(const Program& statement);
/// What must hold for a statement to start, short of some guard's being true. Not of a call.
Duties duties_of(const Program& statement, const Scope& scope);
/// What must hold at the end of the body, whose scope is `inner`, for its results to be copied out.
Duties result_duties(const Program& parameterised, const Scope& inner);
/// Whether the expressions are undefined wherever the duty is false. One that covers a recursive
/// function may ask for more: it speaks of all smaller calls, made or not.
bool is_exact(const Duty& duty, std::span<const logic::Term> expressions);
/// Just when the statement can start, as far as its own expressions go. An inexact duty is joined
/// by an uninterpreted predicate, which stands for the cases that it rules out needlessly.
logic::Term may_start(const Program& statement, const Scope& scope);

/// Text that is equal only for programs that mean the same: a local's type is part of it.
std::string identity_of(const Program& program, const Scope& scope);

} // namespace uriel::engine::semantics
