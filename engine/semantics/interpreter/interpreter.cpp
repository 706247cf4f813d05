#include "engine/semantics/interpreter/interpreter.hpp"

#include "engine/semantics/interpreter/machine.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <set>
#include <tuple>
#include <utility>

namespace uriel::engine::semantics {

namespace {

/// Values held for the choices met: some hundreds of megabytes.
constexpr std::size_t room_for_choices = 4'000'000;

/// Follows every run, breadth first so that an endless one hides no other.
class Exploration {
public:
    Exploration(const Listing& listing, const logic::Valuation& initial, const RunOptions& options)
        : machine_(listing, initial, options), fuel_(options.fuel) {}

    Runs finish() {
        follow(machine_.start(), std::nullopt, true);
        for (std::size_t at = 0; at < forks_.size(); ++at) {
            const Choice choice = std::move(forks_[at].choice);
            for (std::size_t which = 0; which < choice.size(); ++which) {
                Configuration run = *forks_[at].place;
                machine_.take(run, choice, which);
                follow(std::move(run), at, at + 1 == forks_.size() && which + 1 == choice.size());
            }
        }
        look_for_cycle();
        Runs result{{}, sampled_};
        for (const Configuration& run : finals_) {
            result.runs.push_back({Ending::Final, machine_.state_of(run)});
        }
        for (const auto& [ending, line, message] : faults_) {
            result.runs.push_back({ending, {}, {line, message}});
        }
        return result;
    }

private:
    struct Fork {
        const Configuration* place;
        Choice choice;
        std::vector<std::size_t> leads_to;
    };

    void follow(Configuration run, std::optional<std::size_t> from, bool is_last) {
        const std::uint64_t ration = is_last ? fuel_ : fuel_ - fuel_ / 2;
        machine_.calculator().refuel(ration);
        machine_.switch_runs();
        try {
            if (std::optional<Choice> choice = machine_.advance(run)) {
                const std::size_t reached = fork_at(run, std::move(*choice));
                if (from) {
                    forks_[*from].leads_to.push_back(reached);
                }
            } else {
                finals_.insert(std::move(run));
            }
        } catch (const Stopped& stop) {
            record(stop.ending, machine_.line_of(run), stop.what());
        }
        fuel_ -= ration - machine_.calculator().fuel();
    }

    std::size_t fork_at(const Configuration& run, Choice choice) {
        if (const auto known = numbers_.find(run); known != numbers_.end()) {
            return known->second;
        }
        held_ += run.weight();
        if (held_ > room_for_choices) {
            throw Stopped(Ending::GivenUp, "there are too many runs to follow");
        }
        const Target* local = choice.values.empty() || choice.is_of_members
                                  ? nullptr
                                  : run.cells[choice.local].unstarted;
        if (local != nullptr && !local->term.type().is(logic::TypeKind::Bool)) {
            sampled_ = local->term.name();
        }
        const auto entry = numbers_.emplace(run, forks_.size()).first;
        forks_.push_back({&entry->first, std::move(choice)});
        return entry->second;
    }

    /// Takes away each fork that nothing leads to; any that stays lies on a cycle or after one.
    void look_for_cycle() {
        std::vector<std::size_t> arrivals(forks_.size());
        for (const Fork& fork : forks_) {
            for (const std::size_t next : fork.leads_to) {
                ++arrivals[next];
            }
        }
        std::vector<std::size_t> free(!forks_.empty() && arrivals[0] == 0 ? 1 : 0, 0);
        for (std::size_t at = 0; at < free.size(); ++at) {
            for (const std::size_t next : forks_[free[at]].leads_to) {
                if (--arrivals[next] == 0) {
                    free.push_back(next);
                }
            }
        }
        const auto stays = std::find_if(arrivals.begin(), arrivals.end(),
                                        [](std::size_t count) { return count > 0; });
        if (stays != arrivals.end()) {
            const Fork& fork = forks_[static_cast<std::size_t>(stays - arrivals.begin())];
            record(Ending::Diverges, machine_.line_of(*fork.place),
                   "some choices come back to a state that they left, so it can run for ever");
        }
    }

    void record(Ending ending, int line, const std::string& message) {
        // Once the fuel is gone, every run that is left stops for that one reason.
        if (ending != Ending::GivenUp || !std::exchange(has_given_up_, true)) {
            faults_.emplace(ending, line, message);
        }
    }

    Machine machine_;
    std::uint64_t fuel_;
    std::size_t held_ = 0;
    bool has_given_up_ = false;
    std::map<Configuration, std::size_t> numbers_;
    std::deque<Fork> forks_;
    std::set<Configuration> finals_;
    std::set<std::tuple<Ending, int, std::string>> faults_;
    std::string sampled_;
};

} // namespace

bool Runs::is_complete() const {
    return sampled.empty() && std::none_of(runs.begin(), runs.end(), [](const Run& run) {
               return run.ending == Ending::GivenUp;
           });
}

Interpreter::Interpreter(const Program& program, const Scope& scope) {
    const Program code = collected(program);
    if (const std::optional<std::string> reason = why_not_code(code)) {
        throw CannotRun("it is not yet code: " + *reason);
    }
    listing_ = std::make_shared<const Listing>(compile(code, scope));
}

Run Interpreter::run(const logic::Valuation& initial, const RunOptions& options) const {
    Machine machine(*listing_, initial, options);
    Configuration run = machine.start();
    try {
        while (const std::optional<Choice> choice = machine.advance(run)) {
            machine.take(run, *choice, options.choose ? options.choose(choice->size()) : 0);
        }
    } catch (const Stopped& stop) {
        return {stop.ending, machine.state_of(run), {machine.line_of(run), stop.what()}};
    }
    return {Ending::Final, machine.state_of(run)};
}

Runs Interpreter::all(const logic::Valuation& initial, const RunOptions& options) const {
    return Exploration(*listing_, initial, options).finish();
}

} // namespace uriel::engine::semantics
