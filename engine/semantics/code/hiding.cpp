#include "engine/semantics/code/hiding.hpp"

#include "engine/program/names.hpp"
#include "logic/terms/build.hpp"

#include <string>
#include <unordered_set>

namespace uriel::engine::semantics {

namespace {

using logic::Term;

class Renamer {
public:
    explicit Renamer(const Program& whole) {
        visit(whole, [&](const Program& program) {
            if (!program.parts().empty()) {
                for (const logic::Declaration& declared : declared_for(program, 0)) {
                    taken_.insert(declared.name.name());
                }
            }
            return true;
        });
    }

    Program apart(const Program& program, const Scope& scope) {
        if (!program.contains(Form::VarBlock) && !program.contains(Form::ConBlock) &&
            !program.contains(Form::ProcBlock) && !program.contains(Form::Parameterised)) {
            return program;
        }
        const Program headed = with_new_header(program, scope);
        std::vector<Program> parts;
        for (std::size_t at = 0; at < headed.parts().size(); ++at) {
            parts.push_back(apart(headed.parts()[at], scope.inside(headed, at)));
        }
        return headed.with_parts(std::move(parts));
    }

private:
    struct Renaming {
        logic::Terms from;
        logic::Terms to;
        logic::Substitution both;
    };

    void redeclare(logic::Declaration& declared, const Scope& scope, Renaming& renaming) {
        declared.domain = engine::substitute(declared.domain, renaming.both);
        std::string name = declared.name.name();
        if (scope.find(name) == nullptr) {
            return;
        }
        while (scope.find(name) != nullptr || !taken_.insert(name).second) {
            name += '\'';
        }
        const Term primed = logic::variable(name, declared.name.type());
        renaming.from.push_back(declared.name);
        renaming.to.push_back(primed);
        renaming.both.emplace(declared.name, primed);
        declared.name = primed;
    }

    Program with_new_header(const Program& program, const Scope& scope) {
        if (program.is(Form::ProcBlock) || program.is(Form::Parameterised)) {
            return with_new_parameters(program, scope);
        }
        if (!program.is(Form::VarBlock) && !program.is(Form::ConBlock)) {
            return program;
        }
        Renaming renaming;
        Declarations declarations = program.declarations();
        for (logic::Declaration& declared : declarations) {
            redeclare(declared, scope, renaming);
        }
        if (renaming.from.empty()) {
            return program;
        }
        const Program body = rename(program.body(), renaming.from, renaming.to);
        return program.is(Form::VarBlock) ? Program::var_block(declarations, body, program.line())
                                          : Program::con_block(declarations, body, program.line());
    }

    Program with_new_parameters(const Program& program, const Scope& scope) {
        Renaming renaming;
        Parameters parameters = program.parameters();
        for (Parameter& parameter : parameters) {
            redeclare(parameter.declaration, scope, renaming);
        }
        std::optional<Variant> variant =
            program.is(Form::ProcBlock) ? program.procedure()->variant : std::nullopt;
        if (variant) {
            variant->measure = logic::substitute(variant->measure, renaming.both);
            logic::Declaration declared{variant->name, logic::Domain(variant->name.type())};
            redeclare(declared, scope, renaming);
            variant->name = declared.name;
        }
        if (renaming.from.empty()) {
            return program;
        }
        const Program body = rename(program.body(), renaming.from, renaming.to);
        if (program.is(Form::Parameterised)) {
            return Program::parameterised(parameters, body, program.arguments(), program.line());
        }
        const Procedure procedure{program.name(), parameters, variant, body};
        return Program::proc_block(std::make_shared<const Procedure>(procedure), body,
                                   program.main(), program.line());
    }

    std::unordered_set<std::string> taken_;
};

} // namespace

Program without_hiding(const Program& program, const Scope& scope) {
    return Renamer(program).apart(program, scope);
}

} // namespace uriel::engine::semantics
