#pragma once

#include <cstdint>

namespace uriel::smt {

/// A solver with its settings. Each proves goals that the others cannot.
enum class Method : std::uint8_t {
    Z3Matching, ///< no preprocessing, quantifiers by their patterns alone: about 1 ms
    Z3Models,   ///< the same, with model-based instantiation
    Z3Simplex,  ///< the same, with Z3's older arithmetic
    Z3Linear,   ///< the older arithmetic, which is the quicker where all is linear, and patterns
                ///< alone
    Z3Default,  ///< as the `z3` command would: complete for non-linear reals; about 8 ms
    Cvc5,       ///< a process of its own: about 25 ms
    Cvc5Enumerating, ///< goes on to try every term as an instance
    Cvc5Checking,    ///< the same, and checks its own proof before it answers `unsat`
};

inline bool is_z3(Method method) {
    return method != Method::Cvc5 && method != Method::Cvc5Enumerating &&
           method != Method::Cvc5Checking;
}

struct Attempt {
    Method method = Method::Z3Matching;
    /// A limit on the solver's own count of its work, scaled to be roughly milliseconds. Unlike a
    /// time, it gives the same answer on a busy machine.
    std::uint32_t effort = 100;
};

} // namespace uriel::smt
