// Private to uriel: not installed.
#pragma once

#include "engine/modules/linking.hpp"
#include "engine/semantics/interpreter/interpreter.hpp"
#include "engine/semantics/testing/inputs.hpp"
#include "engine/semantics/testing/judge.hpp"

namespace uriel::engine {

/// A procedure's position in its module, and the values that are passed in.
struct PlannedCall {
    std::size_t procedure = 0;
    logic::Valuation arguments;
};

/// Runs a module's code call by call, beside an abstract state that its specifications allow.
class Simulation {
public:
    enum class Outcome : std::uint8_t {
        Agrees,
        NotCalled, ///< the precondition does not hold
        Undecided,
        Disagrees, ///< in a way that a client can see
    };
    struct State {
        logic::Valuation values; ///< of the constants, and of both sides' variables
        std::optional<Fault> fault;
        /// The first call after which the coupling was false. The abstract state is followed
        /// beyond it while the specifications alone determine it.
        std::optional<Fault> uncoupled;
    };

    Simulation(ImplementationPtr implementation, const std::string& file,
               obligations::Prover& prover);

    /// The constants that a run depends on.
    [[nodiscard]] const semantics::InputSpace& constants() const { return space_; }
    [[nodiscard]] const std::vector<ProcedurePtr>& procedures() const {
        return implementation_->module->procedures;
    }

    /// `state` holds the constants. Whatever is left to chance comes from `source`.
    Outcome start(State& state, semantics::ValueSource& source, std::uint64_t fuel);
    Outcome call(State& state, const PlannedCall& planned, semantics::ValueSource& source,
                 std::uint64_t fuel);

private:
    struct Part {
        std::string name;
        Program specification; ///< in the names of `Linked::abstract`
        logic::Terms results;
        int line = 0;
        semantics::Interpreter code;
    };
    void add_part(std::string name, const Program& specification, logic::Terms results,
                  const Program& main, const Declarations& parameters, int line);
    Outcome run(const Part& part, State& state, logic::Valuation values,
                semantics::ValueSource& source, std::uint64_t fuel);
    Outcome follow(const Part& part, State& state, logic::Valuation& values);
    /// Gives the names values for which the formula holds. False when there are none.
    std::optional<bool> solve(const Declarations& unknowns, logic::Term formula,
                              logic::Valuation& values);

    ImplementationPtr implementation_;
    obligations::Prover& prover_;
    LinkedModule linked_;
    logic::Terms used_;
    std::vector<Part> parts_; // `initially`, and then the procedures
    semantics::InputSpace space_;
    semantics::Judge judge_;
    int questions_ = 0; // that the prover was asked
};

} // namespace uriel::engine
