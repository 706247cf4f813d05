#pragma once

#include "engine/syntax/elaborator.hpp"
#include "engine/tactics/outcomes.hpp"

#include <memory>
#include <string>
#include <variant>
#include <vector>

// The interpreter behind `Outcomes`. It searches depth first, with what remains to be done and the
// choices left open both held as data, so a deep recursion in a tactic uses no stack.
namespace uriel::engine::tactics {

/// A tactic to run, and where it stands.
struct Goal {
    const syntax::Node* node = nullptr;
    syntax::Bindings bindings;
    CallPtr calls;
    bool negated = false; ///< under `fails`, where a setback is no reason for the step's failure
};

/// The thesis's refinement cell.
struct Cell {
    /// From the start of the innermost structural combinator or `proved`.
    Refinement refinement;
    syntax::Choices choices;
    std::size_t progress = 0;
};

// What to do with an outcome.

struct RunRest {
    Goal sequence;
    std::size_t next;
};
/// The end of `!`, `succs` or `fails`.
struct Commit {
    Goal prefixed;
    std::size_t alternatives;
    Refinement before;
    std::optional<Setback> furthest;
};
struct Prove {
    Goal proved;
    Refinement before;
};
struct Reassemble {
    Goal combinator;
    std::shared_ptr<const syntax::Values> tactics;
    std::size_t first_part;
    Refinement whole;
    std::vector<Refinement> done;
};

struct Continuation;
using ContinuationPtr = std::shared_ptr<const Continuation>;
struct Continuation {
    std::variant<RunRest, Commit, Prove, Reassemble> first;
    ContinuationPtr rest;
};

/// A state of the machine. Without a node, the cell is an outcome for the continuation.
struct Thread {
    Goal goal;
    Cell cell;
    ContinuationPtr continuation;
};

/// A state to come back to. At a `Choice`, `branch` is the first one not yet tried.
struct Alternative {
    Thread thread;
    std::size_t branch = 0;
};

class Outcomes::Machine {
public:
    Machine(const syntax::Node& tactic, const Scope& scope, const Program& program,
            Setting setting);

    std::optional<Refinement> next();
    [[nodiscard]] Ending ending() const { return ending_; }
    [[nodiscard]] const Record& record() const { return record_; }

private:
    // These give false when the path ends.
    bool advance();
    bool run(syntax::Elaborator& elaborator);
    bool run_name(syntax::Elaborator& elaborator);
    bool run_value(const syntax::Value& tactic, syntax::Elaborator& elaborator);
    bool run_law(syntax::Elaborator& elaborator);
    bool run_call(syntax::Elaborator& elaborator);
    bool run_pattern();
    bool run_prefixed();
    bool run_structural(syntax::Elaborator& elaborator);
    bool run_part(Reassemble frame);
    bool choose(syntax::Angelic variable);
    bool resume(const RunRest& frame);
    bool resume(const Commit& frame);
    bool resume(const Prove& frame);
    bool resume(const Reassemble& frame);
    bool enter(const syntax::Node& site, const syntax::Node& body, syntax::Bindings bindings);
    bool succeed();
    bool stop(Ending ending, std::string reason);

    void take_branch(std::size_t branch);
    bool backtrack();
    template <class Frame> void push(Frame frame);
    void spend(std::uint64_t fuel) { spent_ += fuel; }

    /// `closeness` (0 to 2) ranks setbacks on one path. The reason is put into words only if
    /// needed.
    template <class Reason> bool fail(std::size_t closeness, const Reason& reason);
    bool fail_on(const syntax::Error& error, bool text_at_fault);
    template <class Line> void trace(const Line& line);

    [[nodiscard]] const syntax::Node& node() const { return *now_.goal.node; }
    [[nodiscard]] const Program& program() const { return now_.cell.refinement.after(); }
    [[nodiscard]] const Scope& scope() const { return now_.cell.refinement.scope(); }

    Setting setting_;
    const syntax::Node* root_;
    Thread now_;
    std::vector<Alternative> alternatives_;
    bool started_ = false;
    Ending ending_ = Ending::Complete;
    std::uint64_t spent_ = 0;
    std::size_t slots_ = 0;
    CallPtr last_call_; // names the loop when the fuel ends between two turns of it
    Record record_;
};

template <class Frame> void Outcomes::Machine::push(Frame frame) {
    now_.continuation = std::make_shared<const Continuation>(
        Continuation{std::move(frame), std::move(now_.continuation)});
}

template <class Line> void Outcomes::Machine::trace(const Line& line) {
    constexpr std::size_t max_lines = 1'000;
    if (setting_.trace && record_.trace.size() < max_lines) {
        record_.trace.push_back({now_.goal.calls ? now_.goal.calls->depth : 0, line()});
    } else if (setting_.trace) {
        ++record_.untraced;
    }
}

template <class Reason> bool Outcomes::Machine::fail(std::size_t closeness, const Reason& reason) {
    trace([&] { return "no: " + reason(); });
    if (now_.goal.negated) {
        return false;
    }
    ++record_.setbacks;
    const std::size_t progress = 3 * now_.cell.progress + closeness;
    if (!record_.furthest || progress > record_.furthest->progress) {
        record_.furthest = Setback{reason(), node().place, program(), now_.goal.calls, progress};
    }
    return false;
}

} // namespace uriel::engine::tactics
