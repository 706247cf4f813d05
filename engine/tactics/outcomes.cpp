#include "engine/syntax/holes.hpp"
#include "engine/tactics/abbreviate.hpp"
#include "engine/tactics/machine.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"
#include "obligations/certificates/certificate.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace uriel::engine::tactics {
namespace {

using syntax::Elaborator;
using syntax::Kind;
using syntax::Node;
using syntax::text;

// What moves cost, in proportion to the time that they take.
constexpr std::uint64_t move_cost = 3;
constexpr std::uint64_t exception_cost = 150;
constexpr std::uint64_t proof_cost = default_fuel / 4'000;
constexpr std::uint64_t undecided_proof_cost = default_fuel / 12;

/// Whether the place lies in the tactic, and under no pattern or `con`.
bool is_plain_text(const Node& tactic, syntax::Place place) {
    const auto holds = [&](const Node& node) {
        return node.place.file == place.file && node.place.begin <= place.begin &&
               place.begin < node.place.end;
    };
    if (!holds(tactic) || tactic.is(Kind::AppliesTo) || tactic.is(Kind::Angelic)) {
        return false;
    }
    const auto part = std::ranges::find_if(tactic.children, holds);
    return part == tactic.children.end() || is_plain_text(*part, place);
}

/// The library's `auto` is a `?` for a tactic, so the hole is where that is called.
syntax::Place place_of_hole(const Goal& goal) {
    const syntax::TacticDefinition* owner = goal.bindings.owner();
    return (owner != nullptr && owner->in_library && goal.calls ? goal.calls->site : goal.node)
        ->place;
}

} // namespace

Outcomes::Outcomes(const Node& tactic, const Scope& scope, const Program& program, Setting setting)
    : machine_(std::make_unique<Machine>(tactic, scope, program, setting)) {}

Outcomes::~Outcomes() = default;

std::optional<Refinement> Outcomes::next() {
    return machine_->next();
}

Ending Outcomes::ending() const {
    return machine_->ending();
}

const Record& Outcomes::record() const {
    return machine_->record();
}

Outcomes::Machine::Machine(const Node& tactic, const Scope& scope, const Program& program,
                           Setting setting)
    : setting_(setting), root_(&tactic),
      now_{{&tactic}, {Refinement::identity(scope, program)}, nullptr} {}

std::optional<Refinement> Outcomes::Machine::next() {
    if (std::exchange(started_, true) && !backtrack()) {
        return std::nullopt;
    }
    while (now_.goal.node != nullptr || now_.continuation) {
        if (!advance() && !backtrack()) {
            return std::nullopt;
        }
    }
    return now_.cell.refinement;
}

bool Outcomes::Machine::backtrack() {
    if (alternatives_.empty()) {
        return false;
    }
    const std::size_t branch = alternatives_.back().branch;
    now_ = std::move(alternatives_.back().thread);
    alternatives_.pop_back();
    if (branch > 0) {
        trace([&] {
            return fmt::format("back to line {}, to try choice {} of {}", node().place.line,
                               branch + 1, node().children.size());
        });
        take_branch(branch);
    }
    return true;
}

void Outcomes::Machine::take_branch(std::size_t branch) {
    if (branch + 1 < node().children.size()) {
        alternatives_.push_back({now_, branch + 1});
    }
    now_.goal.node = &node()[branch];
}

bool Outcomes::Machine::advance() {
    spend(move_cost);
    if (now_.goal.node == nullptr) {
        const ContinuationPtr taken = std::exchange(now_.continuation, now_.continuation->rest);
        return std::visit([&](const auto& frame) { return resume(frame); }, taken->first);
    }
    if (spent_ > setting_.fuel) {
        const std::string loop = loop_of(now_.goal.calls ? now_.goal.calls : last_call_);
        return stop(Ending::Runaway,
                    fmt::format("the tactic ran out of fuel {}, having tried {} laws",
                                loop.empty() ? "in its search" : "in `" + loop + "`",
                                record_.laws_tried));
    }
    Elaborator elaborator(*setting_.names, scope());
    elaborator.fill_from(setting_.holes);
    const Program focus = program();
    elaborator.within_tactic(
        now_.cell.choices, focus.is(Form::Specification) ? &focus.frame() : nullptr, node().place);
    const bool is_pattern = node().is(Kind::AppliesTo);
    bool goes_on = false;
    try {
        goes_on = run(elaborator);
    } catch (const syntax::Unchosen& needed) {
        goes_on = choose(needed.variable);
    } catch (const syntax::Unfit& error) {
        fail_on(error, false);
    } catch (const syntax::UnknownName& error) {
        fail_on(error, true);
    } catch (const syntax::Error& error) {
        fail_on(error,
                (!elaborator.used_match() && !is_pattern) || is_plain_text(*root_, error.place()));
    } catch (const logic::TypeError& error) {
        fail_on({node().place, error.what()}, false);
    } catch (const logic::LimitExceeded& limit) {
        const std::string loop = loop_of(now_.goal.calls);
        stop(Ending::Runaway, limit.what() + (loop.empty() ? "" : ", in `" + loop + "`"));
    }
    spend(4 * elaborator.work());
    return goes_on;
}

bool Outcomes::Machine::fail_on(const syntax::Error& error, bool text_at_fault) {
    spend(exception_cost);

    const std::size_t before = record_.furthest ? record_.furthest->progress + 1 : 0;
    fail(text_at_fault ? 2 : 0, [&] {
        return fmt::format("in `{}`: {}", abbreviated(to_string(node()), 60), error.what());
    });
    const bool is_furthest = record_.furthest && record_.furthest->progress + 1 > before;
    if (is_furthest && text_at_fault) {
        record_.furthest->error = error;
    }
    return false;
}

bool Outcomes::Machine::stop(Ending ending, std::string reason) {
    trace([&] { return reason; });
    ending_ = ending;
    alternatives_.clear();
    record_.setbacks = 1;
    record_.furthest = Setback{std::move(reason), node().place, program(), now_.goal.calls};
    return false;
}

bool Outcomes::Machine::succeed() {
    ++now_.cell.progress;
    now_.goal.node = nullptr;
    return true;
}

bool Outcomes::Machine::enter(const Node& site, const Node& body, syntax::Bindings bindings) {
    const std::size_t depth = now_.goal.calls ? now_.goal.calls->depth + 1 : 1;
    if (depth > max_call_depth) {
        return stop(Ending::Runaway, fmt::format("`{}` does not end: it is {} calls deep",
                                                 loop_of(now_.goal.calls), max_call_depth));
    }
    last_call_ = std::make_shared<const Call>(Call{&site, now_.goal.calls, depth});
    now_.goal = {&body, std::move(bindings), last_call_, now_.goal.negated};
    return true;
}

bool Outcomes::Machine::run(Elaborator& elaborator) {
    const Node& tactic = node();
    switch (tactic.kind) {
    case Kind::Name: return run_name(elaborator);
    case Kind::Law: return run_law(elaborator);
    case Kind::Tactic: return run_call(elaborator);
    case Kind::AppliesTo: return run_pattern();
    case Kind::Prefixed: return run_prefixed();
    case Kind::Structural: return run_structural(elaborator);
    case Kind::Sequence: return resume(RunRest{now_.goal, 0});
    case Kind::Choice: take_branch(0); return true;
    case Kind::Recursion:
        return enter(tactic, tactic[0],
                     now_.goal.bindings.with(tactic.text, text(tactic, now_.goal.bindings)));
    case Kind::Angelic:
        for (const Node& variable : tactic[0].children) {
            now_.goal.bindings =
                now_.goal.bindings.with(variable.text, {syntax::Angelic{slots_++}});
        }
        now_.goal.node = &tactic[1];
        return true;
    default: break;
    }
    if (tactic.is(Kind::Apply) && tactic.text != "tail") {
        return run_call(elaborator);
    }
    return run_value(text(tactic, now_.goal.bindings), elaborator);
}

bool Outcomes::Machine::run_name(Elaborator& elaborator) {
    const std::string& name = node().text;
    if (const syntax::Value* bound = now_.goal.bindings.find(name)) {
        return run_value(*bound, elaborator);
    }
    if (name == "skip") {
        return succeed();
    }
    if (name == "fail") {
        return fail(0, [] { return std::string("the tactic reached `fail`"); });
    }
    if (name == "abort") {
        return stop(Ending::Aborted, "the tactic reached `abort`");
    }
    if (name == "?") {
        const Node* found =
            setting_.holes != nullptr
                ? setting_.holes->derivation(place_of_hole(now_.goal), scope(), program())
                : nullptr;
        return found != nullptr ? enter(node(), *found, {})
                                : fail(1, [] { return std::string("no derivation was found"); });
    }
    return run_call(elaborator);
}

bool Outcomes::Machine::run_value(const syntax::Value& tactic, Elaborator& elaborator) {
    const syntax::Values members = elaborator.elements(tactic);
    if (members.empty()) {
        return fail(0, [&] { return fmt::format("`{}` holds no tactic", to_string(node())); });
    }
    const auto* written = members.size() == 1 ? members[0].as<syntax::Text>() : nullptr;
    if (written == nullptr || written->node == &node()) {
        throw syntax::Error(node().place, fmt::format("expected a tactic, but `{}` is none",
                                                      abbreviated(to_string(node()))));
    }
    now_.goal.node = written->node;
    now_.goal.bindings = written->bindings;
    return true;
}

bool Outcomes::Machine::resume(const RunRest& frame) {
    const Node& sequence = *frame.sequence.node;
    if (frame.next + 1 < sequence.children.size()) {
        push(RunRest{frame.sequence, frame.next + 1});
    }
    now_.goal = frame.sequence;
    now_.goal.node = &sequence[frame.next];
    return true;
}

bool Outcomes::Machine::run_prefixed() {
    const Node& tactic = node();
    if (tactic.text == "proved") {
        push(Prove{now_.goal, now_.cell.refinement});
        now_.cell.refinement = Refinement::identity(scope(), program());
    } else {
        const std::size_t open = alternatives_.size();
        if (tactic.text == "fails") {
            alternatives_.push_back({now_});
            alternatives_.back().thread.goal.node = nullptr;
        }
        push(Commit{now_.goal, open, now_.cell.refinement, record_.furthest});
        now_.goal.negated = now_.goal.negated || tactic.text == "fails";
    }
    now_.goal.node = &tactic[0];
    return true;
}

bool Outcomes::Machine::resume(const Commit& frame) {
    alternatives_.erase(alternatives_.begin() + static_cast<std::ptrdiff_t>(frame.alternatives),
                        alternatives_.end());
    // The paths that failed on the way to this outcome are no longer to blame for anything.
    record_.furthest = frame.furthest;
    const Node& tactic = *frame.prefixed.node;
    if (tactic.text != "!") {
        now_.cell.refinement = frame.before;
    }
    if (tactic.text != "fails") {
        return true;
    }
    now_.goal = frame.prefixed;
    return fail(1, [&] {
        return fmt::format("`{}` fails, since its tactic succeeds", abbreviated(to_string(tactic)));
    });
}

bool Outcomes::Machine::resume(const Prove& frame) {
    const Refinement inner = now_.cell.refinement;
    now_.goal = frame.proved;
    for (const Owed& owed : inner.owed()) {
        // The hole is filled only by what makes this true.
        if (syntax::has_hole(owed.obligation->formula)) {
            continue;
        }
        const obligations::Verdict verdict = setting_.prover->prove(owed.obligation);
        // Under `check`, what was refuted has no certificate, and must cost no more than it did.
        const bool is_undecided = verdict.outcome == obligations::Outcome::Unproved &&
                                  !obligations::lacks_certificate(verdict);
        spend(is_undecided ? undecided_proof_cost : proof_cost);
        if (!setting_.prover->discharges(owed.obligation)) {
            return fail(1, [&] {
                return fmt::format("`proved` rejects what law {} owes, which is {}: {}", owed.law,
                                   verdict.outcome == obligations::Outcome::Refuted ? "false"
                                                                                    : "not proved",
                                   abbreviated(owed.obligation->text(), 300));
            });
        }
    }
    trace([] { return std::string("proved"); });
    now_.goal.node = nullptr;
    now_.cell.refinement = frame.before.then(inner);
    return true;
}

} // namespace uriel::engine::tactics
