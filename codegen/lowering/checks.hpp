// Private to uriel: not installed.
#pragma once

#include "codegen/lowering/expressions.hpp"
#include "engine/program/scope.hpp"

namespace uriel::codegen {

/// With the constants that the functions in them read.
logic::Terms names_read_by(logic::Term term);

/// Makes tests of types and preconditions, which no input can make undefined.
class Checks {
public:
    struct Check {
        logic::Term formula;
        Expression test;
    };

    /// With `only_cheap`, a test takes constant time, or that of a look-up, or one for each row.
    Checks(TermLowering& terms, const engine::Scope& scope, obligations::Prover& prover,
           bool only_cheap)
        : terms_(terms), scope_(scope), prover_(prover), only_cheap_(only_cheap) {}

    /// One for each conjunct that can be tested and may be false. Later tests count on earlier
    /// ones.
    std::vector<Check> of(logic::Term formula);
    std::vector<Check> of(const logic::Declaration& declared);

private:
    void add(logic::Term conjunct, bool is_total, std::vector<Check>& checks);
    [[nodiscard]] bool can_run(logic::Term formula) const;

    TermLowering& terms_;
    const engine::Scope& scope_;
    obligations::Prover& prover_;
    bool only_cheap_;
    logic::Terms seen_;
};

} // namespace uriel::codegen
