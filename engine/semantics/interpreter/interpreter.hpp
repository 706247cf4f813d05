#pragma once

#include "engine/items/executable.hpp"
#include "engine/program/program.hpp"
#include "engine/program/scope.hpp"
#include "logic/values/evaluator.hpp"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace uriel::engine::semantics {

enum class Ending : std::uint8_t {
    Final,
    Aborted,  ///< also a broken type, an undefined expression, an alternation with no true guard
    Diverges, ///< it came back to a state that it had been in
    GivenUp,  ///< out of fuel, or at a limit: nothing is known
};

struct Run {
    Ending ending = Ending::Final;
    logic::Valuation state; ///< the initial one, with what was assigned
    Fault fault;            ///< of any other
};

struct Runs {
    std::vector<Run> runs; ///< no two alike; the final ones first, in order of their values
    /// A local that started at only some of its values, which leaves runs out; empty for none.
    std::string sampled;

    /// Whether no final state can be missing.
    [[nodiscard]] bool is_complete() const;
};

/// One use of a rule of the big-step semantics. The rules for its premises follow, one deeper.
struct RuleUse {
    std::size_t depth = 0;
    int line = 0;
    std::string_view rule; ///< "Assign", "WhileTrue"
    std::string text;
    std::vector<obligations::NamedValue> changes;
};

enum class Moment : std::uint8_t {
    Start,      ///< of a statement; of a loop, each time that its guards are tested
    EndOfTurn,  ///< of a loop
    EndOfBlock, ///< of a block or a call, before any result is copied out
};

/// Told where a run is. Statements are numbered from 0 as they are written, without sequences and
/// `skip`. The state, which has the locals too, is made only when it is asked for.
using Watcher = std::function<void(std::size_t statement, Moment moment,
                                   const std::function<logic::Valuation()>& state)>;

struct RunOptions {
    /// About one for each assignment, guarded command or call; `all` shares it among its runs.
    std::uint64_t fuel = 100'000'000;
    /// The values at which a local or a `res` parameter may start, asked for only when it is read
    /// before it is assigned. The domain's array lengths are numerals. The default is a few.
    std::function<std::vector<logic::Value>(const logic::Domain&)> starting_values;
    /// Which of so many alternatives `run` takes. The default is the first.
    std::function<std::size_t(std::size_t)> choose;
    std::function<void(const RuleUse&)> trace;
    Watcher watch;
};

/// The run reads a name to which the initial state gives no value.
class MissingInput : public CannotRun {
public:
    explicit MissingInput(logic::Term missing)
        : CannotRun("`" + missing.name() + "` has no value"), name(missing) {}

    logic::Term name;
};

struct Listing;

/// Runs code by its big-step semantics, on exact numbers.
class Interpreter {
public:
    /// The program is well formed in the scope. Throws `CannotRun` when it is not code.
    Interpreter(const Program& program, const Scope& scope);

    /// The initial values lie in their types. Both throw `MissingInput`.
    [[nodiscard]] Run run(const logic::Valuation& initial, const RunOptions& options = {}) const;
    [[nodiscard]] Runs all(const logic::Valuation& initial, const RunOptions& options = {}) const;

private:
    std::shared_ptr<const Listing> listing_;
};

} // namespace uriel::engine::semantics
