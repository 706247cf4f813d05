// Private to uriel: not installed.
#pragma once

#include "logic/data/generics.hpp"
#include "logic/terms/term.hpp"
#include "obligations/model/verdict.hpp"

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

// A proof as its author wrote it, with names resolved and types checked. Nothing here is believed:
// `engine/proofs` replays it in the kernel.
namespace uriel::engine {

/// One entry after `using`, or between a link's braces.
struct Hint {
    enum class Sort : std::uint8_t {
        Remark,
        Lemma,     ///< or an axiom
        Line,      ///< an earlier `have`
        Invariant, ///< of a loop around an assertion, as it was at the head of the turn
        Induction, ///< the lemma that is being proved, at smaller measures
    };
    Sort sort = Sort::Remark;
    std::string name; ///< or the remark
    obligations::FactPtr lemma;
    logic::TypeSubstitution types; ///< for a generic lemma's parameters
    logic::Term statement;         ///< of a line
    logic::Terms family;           ///< fresh variables: `forall family | range @ name(arguments)`
    logic::Term range;
    logic::Terms arguments; ///< for the leading `forall`s, in order; none for the whole
};
using Hints = std::vector<Hint>;

/// Of the hint's lemma, at the hint's types.
logic::Term statement_of(const Hint& hint);

/// `from sign { hints } to`, in a calculation.
struct CalculationLink {
    int line = 0;
    std::string sign;
    Hints hints;
    logic::Term formula;

    [[nodiscard]] logic::Term from() const { return formula[sign == "<==" ? 1 : 0]; }
    [[nodiscard]] logic::Term to() const { return formula[sign == "<==" ? 0 : 1]; }
};

struct ProofLine {
    enum class Sort : std::uint8_t {
        Have,
        Obtain,
        Calculation,
        Cases, ///< its `lines` are all `Case`s
        Case,
    };
    Sort sort = Sort::Have;
    int line = 0;
    std::string name;
    /// What it proves: an `exists`, the relation of a calculation's ends, that some case holds. Of
    /// one case, its condition.
    logic::Term formula;
    /// Fresh variables, which stand for those of the formula's leading quantifiers: in the hints of
    /// a `have`, and below an `obtain`.
    logic::Terms variables;
    Hints hints;
    std::vector<CalculationLink> links;
    std::vector<ProofLine> lines;
};

struct WrittenProof {
    /// Fresh variables, which stand for those of the claim's leading `forall`s.
    logic::Terms variables;
    Hints hints;
    std::vector<ProofLine> lines;
};

/// With each of its terms changed, but not the variables that it declares.
WrittenProof with_terms(WrittenProof proof, const std::function<logic::Term(logic::Term)>& change);
/// The names that it takes from its surroundings.
logic::Terms free_names(const WrittenProof& proof);

} // namespace uriel::engine
