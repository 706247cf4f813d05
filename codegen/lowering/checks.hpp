// Private to uriel: not installed.
#pragma once

#include "codegen/lowering/expressions.hpp"
#include "engine/program/scope.hpp"

namespace uriel::codegen {

/// Whether it is evaluated in constant time, or in that of a look-up.
bool is_cheap(logic::Term term);
/// With the constants that the functions in them read.
logic::Terms names_read_by(logic::Term term);

/// Until it is tested, a variable that its precondition keeps within a word may hold any word.
Shape before_tests(Shape shape, const logic::Domain& domain, Shapes& shapes);

/// What the routine changes must be no other argument, which it would take to be a copy.
Block alias_checks_for(const Routine& routine);

/// Makes tests of types and preconditions, which no input can make undefined.
class Checks {
public:
    struct Check {
        logic::Term formula;
        Expression test;
    };

    /// While it lives, the variables are held as they are `before_tests`.
    class Untested {
    public:
        Untested(TermLowering& terms, const engine::Declarations& variables);
        Untested(const Untested&) = delete;
        Untested& operator=(const Untested&) = delete;
        ~Untested();

    private:
        std::vector<std::pair<Variable*, Shape>> tested_;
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
