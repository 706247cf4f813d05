#pragma once

#include "logic/terms/term.hpp"
#include "obligations/model/verdict.hpp"

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace uriel::obligations {

class Prover;

/// What a file has declared so far: a persistent list, which obligations share.
struct Preamble {
    std::shared_ptr<const Preamble> before;
    logic::Terms context;
    std::vector<FactPtr> facts;
};

/// A claim: for all values of its free names, the context implies the formula.
struct Obligation {
    /// What users see, with its own hypotheses as antecedents. Has no loose bound variable.
    logic::Term formula;
    /// What is taken for granted and not shown: the types of names, the `where` of constants.
    logic::Terms context;
    /// What the proof may lean on. A function without its `Definition` here has no known value.
    std::vector<FactPtr> facts;
    /// `by induction on`: a term whose bound variables are those of `formula`, which is a `Forall`.
    std::optional<logic::Term> induction;

    /// For a claim that is not settled by the formula alone: a decision procedure, a search for a
    /// run, users' rules. It may hand other obligations to the prover, and runs on any thread.
    std::function<Verdict(Prover&)> procedure;
    /// The formula as users know it, where that is not the `.angel` notation.
    std::function<std::string()> notation;
    /// Counts as if it were prepended to `context` and `facts`.
    std::shared_ptr<const Preamble> background;
    /// The name under which the report lists the `procedure` as believed without a proof. Empty for
    /// one that only passes on the prover's own verdicts.
    std::string oracle = "procedure";

    [[nodiscard]] std::string text() const;
};
using ObligationPtr = std::shared_ptr<const Obligation>;

/// The last two are items that others rest on. They state nothing, and are in no obligation's
/// facts.
enum class FactKind : std::uint8_t { Lemma, Axiom, Definition, Rule, Procedure, Module };

/// Something that proofs lean on, and that stands when all that it owes is proved. A Lucid
/// invariant is a lemma.
struct Fact {
    FactKind kind = FactKind::Lemma;
    std::string name;
    /// Of a lemma or an axiom. Its free names are constants, and mean the same wherever it is used.
    logic::Term statement;
    const logic::Function* function = nullptr; ///< of a definition
    /// None of these may lean on the fact itself.
    std::vector<ObligationPtr> owes;
    /// Of a generic lemma: declared types that nothing else mentions. It holds at all types.
    std::vector<logic::Type> type_parameters;
};

std::string_view to_string(FactKind kind);

} // namespace uriel::obligations
