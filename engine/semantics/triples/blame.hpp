// Private to uriel: not installed.
#pragma once

#include "engine/semantics/running/failing_run.hpp"
#include "engine/semantics/triples/versions.hpp"

#include <array>
#include <cstdint>
#include <map>
#include <mutex>

namespace uriel::engine::semantics {

/// What an obligation says of a run, and when.
struct Checkpoint {
    enum class When : std::uint8_t {
        Start, ///< these three are the interpreter's moments
        EndOfTurn,
        EndOfBlock,
        Entry, ///< the first `Start` of a loop
        End,   ///< of the whole code
        Stuck, ///< the last `Start` of a statement that the run never leaves
    };
    When when = When::Start;
    std::size_t statement = 0;
    Scope scope;
    /// Over the variables, their initial values and their versions at the heads of loops.
    logic::Term claim;
    /// The variables' symbolic values there, on the obligation's path.
    logic::Substitution values;
};

/// Past a gap, values that falsify an obligation may be no run at all. So one run that breaks the
/// triple is looked for, and an obligation is refuted only if that run breaks it.
class Blame {
public:
    /// The contract's code is that whose statements the checkpoints number.
    explicit Blame(Contract contract) : contract_(std::move(contract)) {}

    /// The versions that stand for the changing variables at the head of a loop.
    void add_loop(std::size_t statement, logic::Substitution head);
    /// The first and the last number within a loop or a recursive block.
    void add_extent(std::size_t statement, std::size_t last);

    /// `formula` is the obligation's, over `versions`. The verdict is `Refuted` or `Unproved`.
    obligations::Verdict judge(const Checkpoint& checkpoint, logic::Term formula,
                               const Versions& versions, obligations::Prover& prover,
                               Watched watched = Watched::Contract);

private:
    class Search;

    Contract contract_;
    std::map<std::size_t, logic::Substitution> heads_;
    std::map<std::size_t, std::size_t> extents_;
    std::array<std::once_flag, 2> searched_; // these two by what is `Watched`
    std::array<std::optional<FailingRun>, 2> runs_;
};

} // namespace uriel::engine::semantics
