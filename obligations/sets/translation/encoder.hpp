#pragma once

#include "obligations/sets/unfolding/unfolder.hpp"

#include <string>
#include <unordered_map>
#include <unordered_set>

namespace uriel::obligations::sets {

struct Encoding {
    Term formula;
    /// The B terms that became uninterpreted symbols, about which lemmas have more to say. They
    /// may hold variables of the formula's quantifiers.
    Terms subjects;
    bool quantifies_over_sets = false;
};

/// Turns B formulas into first-order ones. Pairs and records are taken apart into their leaves; a
/// set that keeps no structure is a member of an uninterpreted sort, with a membership predicate.
/// Whenever a formula is true, so is its encoding, with each symbol read as what it stands for.
class Encoder {
public:
    explicit Encoder(Knowledge knowledge) : unfolder_(std::move(knowledge)) {}

    /// The formula is one that is asserted, so one that grows too large can become `true`. The
    /// result lives as long as the encoder.
    const Encoding& encode(Term formula);
    /// Whether it has made this name for the witness of an existential formula.
    [[nodiscard]] bool is_witness(Term name) const { return witnesses_.contains(name); }
    Unfolder& unfolder() { return unfolder_; }
    [[nodiscard]] std::size_t remembered() const { return unfolder_.remembered(); }

private:
    Term ranked(Term distinct);
    Term skolemised(Term core);
    Term formula(Term core);
    Term literal(Term atom, bool positive);
    Term quantifier(Term core);
    Term condition(Term formula);
    Terms leaves(Term reduced);
    Terms leaves_anew(Term reduced);
    Term scalar(Term expression);
    Term handle(Term set);
    Terms symbols_for(Term term, bool with_lemmas);
    Term shape_of(Term part, Terms& arguments);
    void append_operand(Term operand, bool as_data, Terms& arguments);
    void note(Term subject);
    std::string number_of(Term term);

    Unfolder unfolder_;
    std::unordered_map<Term, Encoding> encodings_;
    std::unordered_map<Term, std::size_t> numbers_;
    std::unordered_map<std::size_t, Terms> skolemised_; // by their hashes
    std::unordered_set<Term> witnesses_;
    // Of the formula being encoded.
    Encoding current_;
    std::unordered_set<Term> noted_;
    std::unordered_map<Term, Terms> leaves_;
};

} // namespace uriel::obligations::sets
