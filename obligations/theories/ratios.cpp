// The laws of `/`. None says anything of a divisor of 0.
#include "logic/algebra/polynomial.hpp"
#include "obligations/theories/schema.hpp"

namespace uriel::obligations {

using namespace logic;

namespace {

Term ratio(Term term, Term /*same*/) {
    return implies(!is_zero(term[1]), equal(term * term[1], term[0]));
}

Term two_ratios(Term left, Term right) {
    if (!(left < right)) {
        return nothing();
    }
    const Term crossed = left[0] * right[1] - right[0] * left[1];
    const Term common = left[1] * right[1];
    const bool is_new = left[1] != right[1] && Polynomial::of(crossed).as_number();
    return implies(!is_zero(left[1]) && !is_zero(right[1]),
                   all({iff(equal(left, right), is_zero(crossed)),
                        is_new ? equal(left - right, make(Op::Divide, {crossed, common})) &&
                                     equal(right - left, make(Op::Divide, {-crossed, common}))
                               : nothing()}));
}

Term cleared_of_ratio(Term comparison, Term ratio) {
    const Term divisor = ratio[1];
    const Polynomial difference = Polynomial::of(comparison[0] - comparison[1]);
    if (difference.coefficient({ratio}).is_zero()) {
        return nothing();
    }
    const Term scaled = difference.to_term() * divisor;
    return all(
        {implies(positive(divisor), iff(comparison, make(comparison.op(), {scaled, zero()}))),
         implies(less(divisor, zero()),
                 iff(comparison, make(comparison.op(), {-scaled, zero()})))});
}

} // namespace

// Each row is a law of ordered fields, where no divisor is 0.
std::vector<Schema> ratio_schemas() {
    using enum Subject;
    return {
        // (x / d) * d = x
        {"a ratio times its divisor", 0, Ratio, {}, ratio},
        // d > 0  =>  (p < q  <=>  (p - q) * d < 0), and likewise for d < 0, `<=` and `=`.
        {"a comparison times the divisor of its ratio", 1, Comparison, Ratio, cleared_of_ratio},
        // x / d = y / e  <=>  x * e = y * d;  x / d - y / e = (x * e - y * d) / (d * e)
        {"two ratios over a common divisor", 1, Ratio, Ratio, two_ratios},
    };
}

} // namespace uriel::obligations
