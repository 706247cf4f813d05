#include "engine/laws/refinement.hpp"

#include "engine/laws/attempt.hpp"
#include "engine/program/declared.hpp"
#include "engine/program/names.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>
#include <functional>
#include <mutex>
#include <stdexcept>
#include <utility>

namespace uriel::engine {
namespace {

/// A search throws most of these away, so the obligations wait until someone asks for them.
struct Application {
    Scope scope;
    Program before;
    Program after;
    const Law* law = nullptr;
    LawArguments arguments;
    Duties duties;
    logic::Terms executed;
    std::once_flag built;
    std::vector<Owed> owes;

    Application(Scope in, Program from, Program to)
        : scope(std::move(in)), before(std::move(from)), after(std::move(to)) {}

    const std::vector<Owed>& owed() {
        std::call_once(built, [&] {
            const std::string name(law->name);
            // Only calls change a module's state, and they keep its invariant. So that holds
            // where the statement starts too.
            const logic::Term earlier = before.is(Form::Specification)
                                            ? at_start(scope.invariant(), before.frame())
                                            : logic::Term();
            for (const Duty& duty : duties) {
                owes.push_back({std::make_shared<const obligations::Obligation>(
                                    scope.claim(duty.formula, earlier)),
                                name, std::string(duty.kind)});
            }
            if (const ProcedurePtr item = item_called_by(after, scope);
                item && item->origin->fact) {
                owes.push_back(reliance_on_item(item->origin->fact, name));
            }
            for (Owed& reliance : reliance_on_functions(executed, scope)) {
                reliance.law = name;
                owes.push_back(std::move(reliance));
            }
        });
        return owes;
    }
};

struct History;
using HistoryPtr = std::shared_ptr<const History>;

/// The laws that a refinement used, in order: one use, or two histories. It keeps no program that a
/// congruence made, so its size is that of the uses alone, however far the focus has moved.
struct History {
    std::unique_ptr<Application> application;
    mutable HistoryPtr first; // these two change only on the way to destruction
    mutable HistoryPtr second;

    /// A long derivation leaves a very long chain, which must not be freed by recursion.
    ~History() {
        std::vector<HistoryPtr> owned;
        const auto adopt_parts = [&](const History& history) {
            for (HistoryPtr* part : {&history.first, &history.second}) {
                HistoryPtr taken = std::move(*part);
                if (taken.use_count() == 1 && !taken->application) {
                    owned.push_back(std::move(taken));
                }
            }
        };
        adopt_parts(*this);
        while (!owned.empty()) {
            const HistoryPtr last = std::move(owned.back());
            owned.pop_back();
            adopt_parts(*last);
        }
    }
};

/// Null stands for no use at all.
HistoryPtr joined(const HistoryPtr& first, const HistoryPtr& second) {
    if (!first || !second) {
        return first ? first : second;
    }
    auto both = std::make_shared<History>();
    both->first = first;
    both->second = second;
    return both;
}

std::vector<Application*> applications_in(const HistoryPtr& history) {
    std::vector<Application*> found;
    std::vector<const History*> pending(history ? 1 : 0, history.get());
    while (!pending.empty()) {
        const History* next = pending.back();
        pending.pop_back();
        if (next->application) {
            found.push_back(next->application.get());
        } else {
            pending.insert(pending.end(), {next->second.get(), next->first.get()});
        }
    }
    return found;
}

void check_fit(const Refinement& piece, const Scope& scope, const Program& program) {
    if (!piece.before().is_same_object(program) || !(piece.scope() == scope)) {
        throw std::logic_error("a refinement was used for another program or scope than its own");
    }
}

/// The sequence as all but its last statement, and that one.
std::vector<Program> parted_at_last(const Program& sequence) {
    std::vector<Program> front;
    Program last = sequence;
    while (last.is(Form::Sequence)) {
        front.insert(front.end(), last.parts().begin(), last.parts().end() - 1);
        last = Program(last.parts().back());
    }
    return {Program::sequence(std::move(front)), last};
}

} // namespace

struct Refinement::Node {
    Scope scope;
    Program before;
    Program after;
    HistoryPtr history;

    Node(Scope in, Program from, Program to, HistoryPtr by = nullptr)
        : scope(std::move(in)), before(std::move(from)), after(std::move(to)),
          history(std::move(by)) {}
};

LawOutcome Refinement::by_law(const Law& law, const Scope& scope, const Program& program,
                              LawArguments arguments, int line) {
    const std::less<const Law*> precedes;
    if (precedes(&law, laws().data()) || precedes(&laws().back(), &law)) {
        throw std::logic_error("a law that is not in the table");
    }
    if (!law.fits(program)) {
        return Refusal{.law = &law, .form_matched = false};
    }
    Attempt attempt(law, scope, program, arguments, line);
    std::optional<Program> result;
    try {
        result = attempt.arguments_are_valid() ? law.rule(attempt) : std::nullopt;
    } catch (const logic::TypeError& error) {
        return Refusal{&law, "its arguments are well typed", std::string(error.what())};
    }
    if (!result) {
        return std::move(attempt.refusal_);
    }
    auto use = std::make_shared<History>();
    use->application = std::make_unique<Application>(scope, program, *result);
    use->application->law = &law;
    use->application->arguments = std::move(arguments);
    use->application->duties = std::move(attempt.owed_);
    use->application->executed = std::move(attempt.executed_);
    use->application->owes = std::move(attempt.owed_whole_);
    return Refinement(std::make_shared<Node>(scope, program, std::move(*result), std::move(use)));
}

Refinement Refinement::identity(const Scope& scope, const Program& program) {
    return Refinement(std::make_shared<Node>(scope, program, program));
}

Refinement Refinement::then(const Refinement& next) const {
    check_fit(next, scope(), after());
    if (!node_->history && before().is_same_object(after())) {
        return next;
    }
    return Refinement(std::make_shared<Node>(scope(), before(), next.after(),
                                             joined(node_->history, next.node_->history)));
}

Refinement Refinement::of_parts(const Scope& scope, const Program& program,
                                std::span<const Refinement> parts) {
    std::vector<Program> refined;
    HistoryPtr history;
    for (const Refinement& part : parts) {
        const std::size_t position = refined.size();
        check_fit(part, scope.inside(program, position), program.parts().at(position));
        refined.push_back(part.after());
        history = joined(history, part.node_->history);
    }
    return Refinement(std::make_shared<Node>(scope, program, program.with_parts(std::move(refined)),
                                             std::move(history)));
}

Refinement Refinement::of_part(const Scope& scope, const Program& program, std::size_t position,
                               const Refinement& part) {
    check_fit(part, scope.inside(program, position), program.parts().at(position));
    return Refinement(std::make_shared<Node>(
        scope, program, program.with_part(position, part.after()), part.node_->history));
}

std::optional<Refinement> Refinement::regrouped(const Scope& scope, const Program& program,
                                                std::size_t count) {
    if (!program.is(Form::Sequence)) {
        return std::nullopt;
    }
    std::vector<Program> parts = count == 2 ? parted_at_last(program) : program.statements();
    if (parts.size() != count) {
        return std::nullopt;
    }
    const Program grouped = program.parts().size() == count ? program.with_parts(std::move(parts))
                                                            : Program::sequence(std::move(parts));
    return Refinement(std::make_shared<Node>(scope, program, grouped));
}

const Scope& Refinement::scope() const {
    return node_->scope;
}

const Program& Refinement::before() const {
    return node_->before;
}

const Program& Refinement::after() const {
    return node_->after;
}

std::vector<Owed> Refinement::owed() const {
    std::vector<Owed> all;
    for (Application* use : applications_in(node_->history)) {
        const std::vector<Owed>& own = use->owed();
        all.insert(all.end(), own.begin(), own.end());
    }
    return all;
}

std::vector<LawUse> Refinement::uses() const {
    std::vector<LawUse> all;
    for (Application* use : applications_in(node_->history)) {
        all.push_back({use->law, use->arguments, use->before, use->after, use->owed(), use->scope});
    }
    return all;
}

} // namespace uriel::engine
