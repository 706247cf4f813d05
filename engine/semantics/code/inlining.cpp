#include "engine/semantics/code/inlining.hpp"

#include "engine/program/code.hpp"
#include "engine/program/names.hpp"
#include "engine/semantics/code/hiding.hpp"
#include "logic/limits.hpp"

#include <algorithm>
#include <map>
#include <string>

namespace uriel::engine::semantics {

namespace {

constexpr std::size_t most_inlined = 50'000;

bool holds_recursion(const Program& program) {
    bool found = false;
    visit(program, [&](const Program& part) {
        if (part.is(Form::ProcBlock)) {
            const std::vector<std::string> called = free_procedures(part.body());
            const std::optional<Variant>& variant = part.procedure()->variant;
            found = found || std::count(called.begin(), called.end(), part.name()) > 0 ||
                    (variant && is_among(variant->name, free_names(part.body())));
        }
        return !found && part.contains(Form::ProcBlock);
    });
    return found;
}

class Inliner {
public:
    Program expand(const Program& program) {
        if (program.is(Form::Call) && callees_.contains(program.name())) {
            const Callee& callee = callees_.at(program.name());
            grow(callee.size);
            return Program::parameterised(callee.parameters, callee.body, program.arguments(),
                                          program.line());
        }
        if (program.is(Form::ProcBlock)) {
            return holds_recursion(program) ? program : expand_block(program);
        }
        std::vector<Program> parts;
        for (const Program& part : program.parts()) {
            parts.push_back(expand(part));
        }
        return program.with_parts(std::move(parts));
    }

private:
    struct Callee {
        Parameters parameters;
        Program body;
        std::size_t size = 0;
    };

    Program expand_block(const Program& block) {
        Callee callee{block.parameters(), expand(block.body())};
        visit(callee.body, [&](const Program&) { return ++callee.size > 0; });
        const auto outer = callees_;
        callees_[block.name()] = std::move(callee);
        Program main = expand(block.main());
        callees_ = outer;
        return main;
    }

    void grow(std::size_t statements) {
        added_ += statements;
        if (added_ > most_inlined) {
            throw logic::LimitExceeded("with its calls written out, the code has more than " +
                                       std::to_string(most_inlined) + " statements");
        }
    }

    std::map<std::string, Callee> callees_;
    std::size_t added_ = 0;
};

} // namespace

Program inlined(const Program& program, const Scope& scope) {
    // A body can move to its calls only once nothing there hides a name that it uses.
    const Program apart = without_hiding(collected(program), scope);
    return apart.contains(Form::ProcBlock) ? without_hiding(Inliner().expand(apart), scope) : apart;
}

} // namespace uriel::engine::semantics
