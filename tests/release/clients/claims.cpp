// Written against release 0.1, and not to be changed: builds terms, proves and runs code.
#include "engine/program/scope.hpp"
#include "engine/semantics/interpreter/interpreter.hpp"
#include "logic/deep_stack.hpp"
#include "logic/terms/build.hpp"
#include "logic/text/printer.hpp"
#include "obligations/prover.hpp"

#include <iostream>

namespace {

namespace logic = uriel::logic;
namespace engine = uriel::engine;

void prove_and_run() {
    const logic::Term size = logic::constant("size", logic::Type::integer());
    const logic::Term x = logic::variable("x", logic::Type::integer());
    const engine::Scope scope = engine::Scope()
                                    .with_constants({{size, logic::Domain::natural()}},
                                                    logic::equal(size, logic::numeral(3)))
                                    .with_variables({{x, logic::Domain::natural()}});

    uriel::obligations::Prover prover;
    for (const int bound : {2, 3}) {
        const uriel::obligations::Obligation made =
            scope.obligation(logic::less(logic::numeral(bound), logic::plus(x, size)));
        const uriel::obligations::Verdict verdict =
            prover.attempt({made.formula, made.context, made.facts});
        std::cout << made.text() << ": " << to_string(verdict.outcome);
        for (const auto& [name, value] : verdict.counterexample) {
            std::cout << ' ' << name << '=' << value;
        }
        std::cout << '\n';
    }

    const engine::Program square = engine::Program::assignment({x}, {logic::times(x, x)});
    const engine::semantics::Run run =
        engine::semantics::Interpreter(square, scope).run({{x, logic::Value::of_number(12)}});
    std::cout << logic::to_string(x) << " = " << run.state.at(x).to_string() << '\n';
}

} // namespace

int main() {
    logic::with_deep_stack(prove_and_run);
}
