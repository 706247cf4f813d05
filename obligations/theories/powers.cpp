// The laws of `^`. None says anything of a negative exponent.
#include "logic/algebra/polynomial.hpp"
#include "obligations/theories/schema.hpp"

namespace uriel::obligations {

using namespace logic;

namespace {

Term step(Term term, Term /*same*/) {
    const Term base = term[0];
    const Term exponent = term[1];
    return all({implies(is_zero(exponent), equal(term, one())),
                implies(positive(exponent), equal(term, base * power(base, exponent - 1)))});
}

Term size(Term term, Term /*same*/) {
    const Term base = term[0];
    const Term exponent = term[1];
    return implies(non_negative(exponent),
                   all({implies(positive(base), positive(term)),
                        implies(at_most(one(), base), at_most(one(), term)),
                        implies(at_most(numeral(2), base), less(exponent, term)),
                        implies(non_negative(base) && at_most(base, one()), at_most(term, one())),
                        implies(equal(base, one()), equal(term, one())),
                        iff(is_zero(base) && positive(exponent), is_zero(term))}));
}

Term whole_base(Term term, Term /*same*/) {
    const Term base = Polynomial::of(term[0]).to_term();
    return base.type() == term.type()
               ? nothing()
               : implies(non_negative(term[1]), equal(term, power(base, term[1])));
}

Term parity(Term term, Term /*same*/) {
    const Term mirrored = power(-term[0], term[1]);
    return implies(
        non_negative(term[1]) && less(term[0], zero()),
        ite(is_zero(mod(term[1], numeral(2))), equal(term, mirrored), equal(term, -mirrored)));
}

std::optional<Number> small_divisor(const Number& value) {
    for (const int prime : {2, 3, 5, 7}) {
        if (value.is_integer() && value > prime && value.mod(prime).is_zero()) {
            return prime;
        }
    }
    return std::nullopt;
}

Term product_base(Term term, Term /*same*/) {
    const Term base = term[0];
    const Term exponent = term[1];
    if (base.is(Op::Power)) {
        return implies(non_negative(exponent) && non_negative(base[1]),
                       equal(term, power(base[0], base[1] * exponent)));
    }
    Terms factors = factors_of(base);
    if (const auto divisor = base.is(Op::Numeral) ? small_divisor(base.number()) : std::nullopt) {
        factors = {numeral(*divisor), numeral(base.number() / *divisor)};
    }
    if (factors.size() < 2) {
        return nothing();
    }
    for (Term& factor : factors) {
        factor = power(factor, exponent);
    }
    return implies(non_negative(exponent), equal(term, product_of(factors)));
}

Term sum_exponent(Term term, Term /*same*/) {
    constexpr int largest_multiple = 4;
    const Term base = term[0];
    const Term exponent = term[1];
    if (exponent.is(Op::Add) || exponent.is(Op::Sub)) {
        const Term first = power(base, exponent[0]);
        const Term second = power(base, exponent[1]);
        return exponent.is(Op::Add)
                   ? implies(non_negative(exponent[0]) && non_negative(exponent[1]),
                             equal(term, first * second))
                   : implies(non_negative(exponent) && non_negative(exponent[1]),
                             equal(term * second, first));
    }
    if (exponent.is(Op::Mul) && exponent[0].is(Op::Numeral) && exponent[0].number() > 0 &&
        exponent[0].number() <= largest_multiple) {
        return implies(non_negative(exponent[1]),
                       equal(term, power(power(base, exponent[1]), exponent[0])));
    }
    return nothing();
}

Term divided_exponent(Term term, Term /*same*/) {
    constexpr int largest_divisor = 4;
    const Term exponent = term[1];
    if (!exponent.is(Op::Div) || !exponent[1].is(Op::Numeral) || exponent[1].number() < 2 ||
        exponent[1].number() > largest_divisor) {
        return nothing();
    }
    Term facts = nothing();
    for (Number rest = 0; rest < exponent[1].number(); rest = rest + 1) {
        facts = facts && implies(equal(mod(exponent[0], exponent[1]), numeral(rest)),
                                 equal(power(term[0], exponent[0]),
                                       power(term, exponent[1]) * power(term[0], numeral(rest))));
    }
    return implies(non_negative(exponent[0]), facts);
}

Term same_base(Term small, Term large) {
    if (small[0] != large[0]) {
        return nothing();
    }
    const Term base = small[0];
    return implies(
        non_negative(small[1]),
        all({implies(equal(large[1], numeral(2) * small[1]), equal(large, small * small)),
             implies(at_most(one(), base) && less(small[1], large[1]),
                     at_most(base * small, large))}));
}

Term difference_of_exponents(Term small, Term large) {
    if (small[0] != large[0] || Polynomial::of(large[1] - small[1]).as_number()) {
        return nothing();
    }
    return implies(non_negative(small[1]) && at_most(small[1], large[1]),
                   equal(large, small * power(small[0], large[1] - small[1])));
}

Term same_exponent(Term small, Term large) {
    if (small[1] != large[1]) {
        return nothing();
    }
    return implies(
        positive(small[1]),
        all({implies(non_negative(small[0]) && less(small[0], large[0]), less(small, large)),
             implies(equal(large[0], small[0] * small[0]), equal(large, small * small))}));
}

} // namespace

// Every exponent below is at least 0, and each row holds by induction on it, from the first two
// equations of `step`, which define a power.
std::vector<Schema> power_schemas() {
    using enum Subject;
    return {
        // x > 0  =>  x ^ n > 0;  x >= 2  =>  x ^ n > n;  x ^ n = 0  <=>  x = 0 & n > 0; and the
        // like.
        {"the sign and size of a power", 0, Power, {}, size},
        // (k / 1) ^ n = k ^ n
        {"the power of a real that is whole", 1, Power, {}, whole_base},
        // x ^ 0 = 1;  n > 0  =>  x ^ n = x * x ^ (n - 1)
        {"a power is its base times the one before", 1, Power, {}, step},
        // (x * y) ^ n = x ^ n * y ^ n;  (x ^ m) ^ n = x ^ (m * n)
        {"the power of a product, or of a power", 1, Power, {}, product_base},
        // x ^ (m + n) = x ^ m * x ^ n;  x ^ (m - n) * x ^ n = x ^ m;  x ^ (k * n) = (x ^ n) ^ k
        {"a sum in an exponent", 1, Power, {}, sum_exponent},
        // n mod k = r  =>  x ^ n = (x ^ (n div k)) ^ k * x ^ r
        {"a quotient in an exponent", 1, Power, {}, divided_exponent},
        // x ^ (2 * n) = x ^ n * x ^ n;  x >= 1 & m < n  =>  x * x ^ m <= x ^ n
        {"powers of one base: doubling and order", 1, Power, Power, same_base},
        // n > 0 & 0 <= x < y  =>  x ^ n < y ^ n;  (x * x) ^ n = x ^ n * x ^ n
        {"powers with one exponent", 2, Power, Power, same_exponent},
        // m <= n  =>  x ^ n = x ^ m * x ^ (n - m)
        {"powers of one base divide each other", 3, Power, Power, difference_of_exponents},
        // x ^ n = (-x) ^ n for an even n, and -(-x) ^ n for an odd one.
        {"the power of a negative base", 3, Power, {}, parity},
    };
}

} // namespace uriel::obligations
