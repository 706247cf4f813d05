#pragma once

#include "obligations/canonical/pieces.hpp"
#include "obligations/canonical/slice.hpp"
#include "obligations/kernel/sequent.hpp"
#include "obligations/normal/normaliser.hpp"

namespace uriel::obligations {

/// An obligation, sliced and under canonical names. All that the prover does depends on this alone.
struct Problem {
    struct Statement {
        Term formula;
        bool is_axiom = false;
        bool stands = false; ///< false for a lemma that is unproved
        bool is_refuted = false;
    };

    Term formula;
    std::optional<Term> induction;
    Terms context;
    std::vector<Statement> statements;
    Definitions definitions;
    Terms names;
    std::vector<const logic::Function*> functions;

    /// With the context among their hypotheses.
    [[nodiscard]] std::vector<Piece> pieces() const;
    /// Equal exactly for equal problems.
    [[nodiscard]] std::string key() const;
    /// The same, whatever has become of its lemmas and definitions.
    [[nodiscard]] std::string identity() const;
    /// What the kernel is to prove. Its theory's statements are these, in order.
    [[nodiscard]] kernel::Sequent sequent() const;
};

/// The name of a piece's opened variable.
std::string opened_name(std::size_t position);

/// The user's own things, in the order of the problem's.
struct Origins {
    Terms names;
    std::vector<FactPtr> statements;
    std::vector<const logic::Function*> functions;
    /// Null for a function whose definition is not among the obligation's facts.
    std::vector<FactPtr> definitions;
    /// Each declared type, with the canonical one.
    std::unordered_map<Type, Type> types;
};

using Standing = std::function<Outcome(const FactPtr&)>;

/// Refuted lemmas are left out, unless they are to be kept and marked.
std::pair<Problem, Origins> canonicalise(const Obligation& obligation, const Slice& slice,
                                         const Standing& standing, bool keeps_refuted = false);

} // namespace uriel::obligations
