#include "engine/laws/refinement.hpp"

#include "engine/laws/attempt.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <mutex>
#include <stdexcept>
#include <utility>

namespace uriel::engine {
namespace {

/// A search throws most of these away, so the obligations wait until someone asks for them.
struct Application {
    const Law* law = nullptr;
    LawArguments arguments;
    Duties duties;
    logic::Terms executed;
    std::once_flag built;
    std::vector<Owed> owes;

    const std::vector<Owed>& owed(const Scope& scope) {
        std::call_once(built, [&] {
            const std::string name(law->name);
            for (const Duty& duty : duties) {
                owes.push_back(
                    {std::make_shared<const obligations::Obligation>(scope.claim(duty.formula)),
                     name, std::string(duty.kind)});
            }
            for (Owed& reliance : reliance_on_functions(executed, scope)) {
                reliance.law = name;
                owes.push_back(std::move(reliance));
            }
        });
        return owes;
    }
};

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
    std::unique_ptr<Application> application;
    mutable std::vector<Refinement> premises; // changed only on the way to destruction

    Node(Scope in, Program from, Program to)
        : scope(std::move(in)), before(std::move(from)), after(std::move(to)) {}

    /// A recursive tactic leaves a very long chain, which must not be freed by recursion.
    ~Node() {
        while (!premises.empty()) {
            const Refinement last = std::move(premises.back());
            premises.pop_back();
            if (last.node_.use_count() == 1) {
                std::move(last.node_->premises.begin(), last.node_->premises.end(),
                          std::back_inserter(premises));
                last.node_->premises.clear();
            }
        }
    }

    [[nodiscard]] bool uses_a_law() const { return application || !premises.empty(); }

    void rest_on(const Refinement& premise) {
        if (premise.node_->uses_a_law()) {
            premises.push_back(premise);
        }
    }

    [[nodiscard]] std::vector<const Node*> applications() const {
        std::vector<const Node*> found;
        std::vector<const Node*> pending{this};
        while (!pending.empty()) {
            const Node* next = pending.back();
            pending.pop_back();
            if (next->application) {
                found.push_back(next);
            }
            for (auto premise = next->premises.rbegin(); premise != next->premises.rend();
                 ++premise) {
                pending.push_back(premise->node_.get());
            }
        }
        return found;
    }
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
    auto node = std::make_shared<Node>(scope, program, std::move(*result));
    node->application = std::make_unique<Application>();
    node->application->law = &law;
    node->application->arguments = std::move(arguments);
    node->application->duties = std::move(attempt.owed_);
    node->application->executed = std::move(attempt.executed_);
    return Refinement(std::move(node));
}

Refinement Refinement::identity(const Scope& scope, const Program& program) {
    return Refinement(std::make_shared<Node>(scope, program, program));
}

Refinement Refinement::then(const Refinement& next) const {
    check_fit(next, scope(), after());
    if (!node_->uses_a_law() && before().is_same_object(after())) {
        return next;
    }
    auto node = std::make_shared<Node>(scope(), before(), next.after());
    node->rest_on(*this);
    node->rest_on(next);
    return Refinement(std::move(node));
}

Refinement Refinement::of_parts(const Scope& scope, const Program& program,
                                std::span<const Refinement> parts) {
    std::vector<Program> refined;
    for (const Refinement& part : parts) {
        const std::size_t position = refined.size();
        check_fit(part, scope.inside(program, position), program.parts().at(position));
        refined.push_back(part.after());
    }
    auto node = std::make_shared<Node>(scope, program, program.with_parts(std::move(refined)));
    for (const Refinement& part : parts) {
        node->rest_on(part);
    }
    return Refinement(std::move(node));
}

Refinement Refinement::of_part(const Scope& scope, const Program& program, std::size_t position,
                               const Refinement& part) {
    check_fit(part, scope.inside(program, position), program.parts().at(position));
    auto node = std::make_shared<Node>(scope, program, program.with_part(position, part.after()));
    node->rest_on(part);
    return Refinement(std::move(node));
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
    for (const Node* node : node_->applications()) {
        const std::vector<Owed>& own = node->application->owed(node->scope);
        all.insert(all.end(), own.begin(), own.end());
    }
    return all;
}

std::vector<LawUse> Refinement::uses() const {
    std::vector<LawUse> all;
    for (const Node* node : node_->applications()) {
        Application& use = *node->application;
        all.push_back({use.law, use.arguments, node->before, node->after, use.owed(node->scope)});
    }
    return all;
}

} // namespace uriel::engine
