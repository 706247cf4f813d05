// Objects, and calls of the procedures that are items or belong to modules.
#include "codegen/lowering/statements.hpp"
#include "engine/program/names.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <cctype>
#include <ranges>

namespace uriel::codegen {

using logic::Term;
using logic::Terms;

namespace {

/// `priority_queue` for `PriorityQueue`.
std::string object_name_for(const std::string& module) {
    std::string name;
    bool follows_small = false;
    for (const unsigned char letter : engine::unqualified(module)) {
        name += std::isupper(letter) != 0 && follows_small ? "_" : "";
        name += static_cast<char>(std::tolower(letter));
        follows_small = std::islower(letter) != 0;
    }
    return name;
}

} // namespace

Variable* CodeLowering::add_object(const engine::ModuleInterface& module,
                                   const ModuleClass& served) {
    Context& context = terms_.context();
    Object object{.served = &served};
    if (!served.is_specialised) {
        object.types = arguments_of(module, served.type_parameters, terms_.types(), context.shapes);
    }
    Shape shape{.kind = Shape::Kind::Object, .object = served.made};
    for (const std::string& parameter : served.made->parameters) {
        shape.parts.push_back(
            Shape{.kind = Shape::Kind::Opaque, .name = parameter}.substituted(object.types));
    }
    object.variable = &context.unit.variables.emplace_back(object_name_for(module.id.name), shape,
                                                           &terms_.routine());
    return (objects_[module.id.name] = std::move(object)).variable;
}

Expressions CodeLowering::surroundings_for(const Callable& callee, const TypeArguments& types) {
    Expressions values;
    for (const std::string& module : callee.modules) {
        values.push_back(Expression::of(objects_.at(module).variable));
    }
    for (const Term constant : callee.constants) {
        const Shape& formal = callee.routine->parameters[values.size()].variable->shape;
        values.push_back(convert(terms_.lower(constant), formal.substituted(types)));
    }
    return values;
}

Statement CodeLowering::construction_of(const engine::ModuleInterface& module) {
    const Object& object = objects_.at(module.id.name);
    return {.kind = Statement::Kind::Call,
            .targets = {Expression::of(object.variable)},
            .values = surroundings_for(object.served->constructor, {}),
            .routine = object.served->constructor.routine};
}

void CodeLowering::make_objects(std::span<const engine::ModulePtr> modules, const Classes& classes,
                                Block& block) {
    for (const engine::ModulePtr& module : modules) {
        add_object(*module, *classes.at(module->id.name));
        block.push_back(construction_of(*module));
    }
}

/// A class may hold a constant in a word because it is the length of one of its arrays.
void CodeLowering::trust_objects() {
    for (const Object& object : std::views::values(objects_)) {
        const Callable& constructor = object.served->constructor;
        const auto formals =
            constructor.routine->parameters | std::views::drop(constructor.modules.size());
        for (const auto [constant, formal] : std::views::zip(constructor.constants, formals)) {
            knowledge_.always(formal.variable->shape.range.contains(constant));
        }
    }
}

void CodeLowering::add_own(const Callable& procedure, Names state) {
    own_procedures_.push_back(procedure);
    state_ = std::move(state);
}

const Callable* CodeLowering::own_callee(const engine::Procedure& item) const {
    const engine::ProcedureOrigin& origin = *item.origin;
    return origin.item ? nullptr : &own_procedures_.at(origin.position);
}

/// The caller has proved that the arguments meet the callee's types and precondition, so they fit
/// its parameters, and that the results lie in their variables' types.
class CodeLowering::ItemCall {
public:
    ItemCall(CodeLowering& code, const engine::Program& call)
        : code_(code), terms_(code.terms_), knowledge_(code.knowledge_), call_(call),
          heading_(engine::callee_of(call, code.subject_->home)) {
        for (const auto [parameter, given] :
             std::views::zip(heading_->parameters, call.arguments())) {
            arguments_.push_back(logic::coerce(code.own(given), parameter.name().type()));
            const Shape declared = terms_.context().shapes.of(parameter.declaration.domain);
            values_.push_back(
                terms_.lower(arguments_.back(), parameter.is_output() ? Range() : declared.range));
        }
    }

    void lower(Block& block) {
        Statement made{Statement::Kind::Call};
        choose_callee(made);
        made.routine = callee_->routine;
        made.values = code_.surroundings_for(*callee_, types_);
        Block copying_out;
        for (std::size_t position = 0; position < values_.size(); ++position) {
            const engine::Parameter& parameter = heading_->parameters[position];
            const Shape formal = formal_at(position);
            Expression value = std::move(values_[position]);
            if (!parameter.is_output()) {
                value = convert(std::move(value), formal);
            } else if (!is_held_alike(value.shape, formal)) {
                Variable* copy = &terms_.context().unit.variables.emplace_back(
                    parameter.name().name(), formal, &terms_.routine());
                block.push_back(parameter.is_input() ? declaration(copy, convert(value, formal))
                                                     : declaration(copy));
                copying_out.push_back(
                    assignment(value, convert(Expression::of(copy), value.shape)));
                value = Expression::of(copy);
            }
            (parameter.is_input() ? made.values : made.targets).push_back(std::move(value));
        }
        block.push_back(std::move(made));
        block.append_range(std::move(copying_out));
        learn_postcondition();
    }

private:
    [[nodiscard]] Shape formal_at(std::size_t position) const {
        return callee_->formals[position]->shape.substituted(types_);
    }

    void choose_callee(Statement& made) {
        const engine::ProcedureOrigin& origin = *heading_->origin;
        if (callee_ = code_.own_callee(*heading_); callee_ != nullptr) {
            return;
        }
        if (!origin.module.empty()) {
            const Object& object = code_.objects_.at(origin.module);
            made.receiver = object.variable;
            callee_ = &object.served->methods[origin.position];
            types_ = object.types;
            return;
        }
        Classes classes;
        for (const auto& [module, object] : code_.objects_) {
            classes[module] = object.served;
        }
        const engine::ProcedurePtr& item = code_.subject_->home.callee(call_.name())->procedure;
        const Linker::Choice choice = terms_.context().linker->procedure_for(
            item, types_for(*item),
            values_ | std::views::transform(&Expression::shape) | std::ranges::to<std::vector>(),
            classes);
        callee_ = choice.callee;
        made.types = types_ = choice.types;
    }

    /// Generic code makes no value of a type parameter but the first, which every width holds. So
    /// the type can be held as narrowly as the arguments are, unless an object has it too.
    [[nodiscard]] TypeArguments types_for(const engine::Procedure& item) const {
        Shapes& shapes = terms_.context().shapes;
        TypeArguments inferred;
        TypeArguments of_results;
        for (const auto [parameter, value] : std::views::zip(item.parameters, values_)) {
            infer_types(shapes.of(parameter.declaration.domain), value.shape,
                        parameter.is_input() ? inferred : of_results);
        }
        inferred.merge(of_results);
        TypeArguments types;
        for (const auto& [parameter, type] :
             engine::types_at_call(item, call_.arguments(), code_.subject_->home)) {
            const std::string& name = parameter.name();
            types[name] = inferred.contains(name) && item.origin->modules.empty()
                              ? any_held_as(inferred.at(name))
                              : shapes.of(logic::Domain(type)).substituted(terms_.types());
        }
        return types;
    }

    /// The callee is verified, so its postcondition holds, with some state of the modules.
    void learn_postcondition() {
        const bool is_own = code_.own_callee(*heading_) != nullptr;
        logic::Substitution meanings;
        Term known = logic::both(heading_->introduced.post(), code_.subject_->home.invariant());
        std::vector<std::size_t> outputs;
        for (std::size_t position = 0; position < arguments_.size(); ++position) {
            const auto& [name, domain] = heading_->parameters[position].declaration;
            meanings[name] = meanings[logic::initial_of(name)] = arguments_[position];
            if (heading_->parameters[position].is_output()) {
                meanings[name] = is_own ? knowledge_.another(callee_->names[position])
                                        : knowledge_.unknown(name.type());
                known = logic::conjunction(
                    Terms{known, domain.contains(name), formal_at(position).range.contains(name)});
                outputs.push_back(position);
            }
        }
        for (const Term name : logic::free_names(known)) {
            if (!name.is(logic::Op::Constant) && !meanings.contains(name)) {
                meanings.emplace(name, knowledge_.unknown(name.type()));
            }
        }
        knowledge_.assume(logic::substitute(known, meanings));
        for (const std::size_t position : outputs) {
            const Term result = meanings.at(heading_->parameters[position].name());
            if (code_.stored_.contains(arguments_[position])) {
                code_.stored_[arguments_[position]].push_back(
                    {formal_at(position).range, knowledge_.claim(result)});
            }
        }
        code_.forget(is_own ? code_.state_ : Names());
        for (const std::size_t position : outputs) {
            knowledge_.store(arguments_[position],
                             meanings.at(heading_->parameters[position].name()));
        }
    }

    CodeLowering& code_;
    TermLowering& terms_;
    Knowledge& knowledge_;
    const engine::Program& call_;
    engine::ProcedurePtr heading_; // at the types of the call
    Terms arguments_;
    Expressions values_;
    const Callable* callee_ = nullptr;
    TypeArguments types_;
};

void CodeLowering::call_item(const engine::Program& program, Block& block) {
    ItemCall(*this, program).lower(block);
}

} // namespace uriel::codegen
