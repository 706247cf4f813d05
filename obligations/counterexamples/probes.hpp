// Private to uriel: not installed.
#pragma once

#include "obligations/kernel/branch.hpp"
#include "obligations/kernel/countermodel.hpp"

namespace uriel::obligations {

/// Asks a solver for the values of names, and reads them back.
class Probes {
public:
    /// Of each array it asks for so many leading elements, and for those at the indices of `reads`.
    Probes(Terms names, int leading, const Terms& reads, kernel::Branch& branch);

    [[nodiscard]] const Terms& terms() const { return terms_; }
    /// Names for which the answer has no value are left out.
    [[nodiscard]] Counterexample read(const smt::Answer& answer) const;

private:
    void ask_for(Term term, const Terms& indices, kernel::Branch& branch);
    [[nodiscard]] std::optional<logic::Value> value_of(Term term, const smt::Answer& answer) const;

    Terms names_;
    int leading_;
    Terms terms_;
    std::unordered_map<Term, std::size_t> places_;
    std::unordered_map<Term, Terms> indices_;
};

} // namespace uriel::obligations
