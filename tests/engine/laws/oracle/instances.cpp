#include "tests/engine/laws/oracle/instances.hpp"

#include "engine/laws/calculus/interface.hpp"
#include "engine/semantics/denotation/denotation.hpp"

#include <algorithm>
#include <map>

namespace uriel::tests {

using namespace engine;
using namespace logic;

namespace {

Terms random_names(const Scope& scope, const Program& focus, RandomPrograms& random) {
    Terms names;
    do {
        const bool from_frame =
            focus.is(Form::Specification) && !focus.frame().empty() && random.chance(50);
        names.push_back(from_frame ? random.pick(focus.frame()) : random.some_name(scope));
    } while (random.chance(15));
    return names;
}

/// `declared` is the last argument that declares names, which this one may have to suit.
LawArgument random_argument(ArgumentKind kind, const Scope& scope, const Program& focus,
                            const Parameters& declared, RandomPrograms& random) {
    switch (kind) {
    case ArgumentKind::Condition: return random.precondition(scope);
    case ArgumentKind::Postcondition: return random.postcondition(scope);
    case ArgumentKind::Integer: return random.measure(scope);
    case ArgumentKind::Guards: return random.guards(scope);
    case ArgumentKind::Expressions: return random.arguments(declared, scope);
    case ArgumentKind::Names: return random_names(scope, focus, random);
    case ArgumentKind::OwnName: return Strings{random.pick(focus.declarations()).name.name()};
    case ArgumentKind::NewName: return Strings{random.chance(40) ? "p" : random.name(scope)};
    case ArgumentKind::Declarations:
    case ArgumentKind::Formals: return random.declarations(scope);
    case ArgumentKind::Parameters: return random.parameters(scope);
    case ArgumentKind::Assignment: return random.assignment(scope);
    case ArgumentKind::Call: return random.call(scope);
    case ArgumentKind::Program:
        return random.chance(70) ? random.specification(scope)
                                 : random.program(scope, Repertoire::Specifications, 1);
    }
    return {};
}

Parameters passed(Passing passing, const Declarations& declarations) {
    Parameters parameters;
    for (const Declaration& declaration : declarations) {
        parameters.push_back({passing, declaration});
    }
    return parameters;
}

/// Makes the instances for the laws that chance alone would seldom fit.
class Stage {
public:
    Stage(const Law& law, RandomPrograms& random, const denotation::Carrier& carrier)
        : law_(law), random_(random), carrier_(carrier), scope_(random.scope()) {}

    std::optional<Instance> instance() {
        const std::string_view name = law_.name;
        if (name == "call") {
            return random_.chance(70) ? for_call() : for_recursive_call();
        }
        if (name == "refineTo") {
            return for_program();
        }
        if (name.starts_with("callBy")) {
            return for_passing();
        }
        if (name.starts_with("recursiveCall")) {
            return for_recursion(!name.ends_with("NoArgs"));
        }
        if (law_.applies_to == Form::ProcBlock) {
            return for_folding(name.find("NoArgs") == std::string_view::npos,
                               name.find("Variant") != std::string_view::npos);
        }
        if (!law_.applies_to) {
            return at(random_.program_of(Form::ProcBlock, scope_, Repertoire::Specifications, 1),
                      random_.chance(70) ? Path{1} : Path{});
        }
        return at(focus());
    }

private:
    using Path = std::vector<std::size_t>;

    Program any_statement() { return random_.program(scope_, Repertoire::Specifications, 0); }
    Program statement(Form form) {
        return random_.program_of(form, scope_, Repertoire::Specifications, 1);
    }

    Program focus() {
        if (law_.name == "simpleEspec") {
            return equations();
        }
        if (law_.name == "absAssump") {
            return Program::sequence({statement(Form::Assumption), statement(Form::Specification)});
        }
        if (law_.name == "absCoercion") {
            return Program::sequence({statement(Form::Specification), statement(Form::Coercion)});
        }
        if (law_.name == "skipComp" && random_.chance(70)) {
            return random_.chance(50) ? Program::sequence({Program(), any_statement()})
                                      : Program::sequence({any_statement(), Program()});
        }
        if (law_.name == "multiArgs") {
            const Parameters formals = random_.parameters(scope_);
            const Program inner = random_.program_of(
                Form::Parameterised, scope_.with_variables(declarations_of(formals)),
                Repertoire::Specifications, 1);
            return Program::parameterised(formals, inner, random_.arguments(formals, scope_));
        }
        return statement(*law_.applies_to);
    }

    /// A loop that tends to count down, under annotations that may or may not be right.
    Program annotated_loop(Term invariant) {
        Terms numbers = RandomPrograms::variables(scope_);
        std::erase_if(numbers, [](Term each) { return each.type() != Type::integer(); });
        if (numbers.empty() || random_.chance(25)) {
            return Program::while_loop(random_.formula(scope_), random_.assignment(scope_),
                                       {invariant, random_.measure(scope_)});
        }
        const Term counter = random_.pick(numbers);
        const Program step = Program::assignment({counter}, {random_.lowered(counter)});
        const Program body =
            random_.chance(50) ? step : Program::sequence({random_.assignment(scope_), step});
        return Program::while_loop(less(numeral(0), counter), body, {invariant, counter});
    }

    std::optional<Instance> for_program() {
        const Term invariant = random_.postcondition(scope_);
        const Program first =
            random_.chance(50) ? Program() : random_.program(scope_, Repertoire::Specifications, 1);
        const bool loops = random_.chance(70);
        const Program code = loops ? Program::sequence({first, annotated_loop(invariant)}) : first;
        const Terms frame = random_.some_variables(scope_, 85);
        const Term post = loops && random_.chance(70) ? invariant : random_.postcondition(scope_);
        return with({code}, at(Program::specification(frame, random_.precondition(scope_), post)));
    }

    Program equations() {
        const Program assignment = random_.assignment(scope_);
        Term post;
        for (std::size_t position = 0; position < assignment.targets().size(); ++position) {
            const Term value =
                at_start(assignment.values()[position], random_.some_variables(scope_, 30));
            post = both(post, equal(assignment.targets()[position], value));
        }
        const Terms frame = random_.some_variables(scope_, 60);
        return Program::specification(frame, random_.precondition(scope_), post);
    }

    std::optional<Instance> at(const Program& start, const Path& path = {}) {
        if (malformation(start, scope_)) {
            return std::nullopt;
        }
        Instance made{scope_, start, Derivation(scope_, start), {}};
        for (const std::size_t part : path) {
            made.derivation.focus_on_part(part);
        }
        made.arguments =
            random_arguments(law_, made.derivation.scope(), made.derivation.focus(), random_);
        return made;
    }

    static std::optional<Instance> with(const LawArguments& arguments,
                                        std::optional<Instance> made) {
        if (made) {
            made->arguments = arguments;
        }
        return made;
    }

    /// Usually the same; otherwise with another frame, precondition or postcondition.
    Program nearly(const Program& s, const Scope& scope) {
        if (!s.is(Form::Specification) || random_.chance(70)) {
            return s;
        }
        const Program other = random_.specification(scope);
        const std::size_t changed = random_.below(3);
        return Program::specification((changed == 0 ? other : s).frame(),
                                      (changed == 1 ? other : s).pre(),
                                      (changed == 2 ? other : s).post());
    }

    /// Now and then under a block that hides a name. The program is then part 0.
    Program perhaps_hidden(const Program& program, const Scope& scope) {
        if (random_.chance(70)) {
            return program;
        }
        const Meaning& hidden = *scope.find(random_.some_name(scope));
        return hidden.role == Role::Variable ? Program::var_block({hidden.declaration}, program)
                                             : Program::con_block({hidden.declaration}, program);
    }

    std::shared_ptr<Procedure> procedure(const Parameters& parameters, bool has_variant) {
        const auto made = std::make_shared<Procedure>(Procedure{"p", parameters});
        const Scope inner = scope_.with_variables(declarations_of(parameters));
        made->introduced = has_variant || random_.chance(75)
                               ? random_.specification(inner)
                               : random_.program(inner, Repertoire::Specifications, 1);
        if (has_variant) {
            const bool on_parameter = !parameters.empty() && random_.chance(80) &&
                                      parameters[0].name().type() == Type::integer();
            made->variant = {variable("V", Type::integer()),
                             on_parameter ? parameters[0].name() : random_.integer(inner)};
        }
        return made;
    }

    /// As the law that introduces it leaves it, but only where the guard holds.
    static Program first_body(const Procedure& procedure, Term guard = {}) {
        const Program& s = procedure.introduced;
        if (!s.is(Form::Specification)) {
            return s;
        }
        const Term fixed =
            procedure.variant ? equal(procedure.variant->name, procedure.variant->measure) : Term();
        return Program::specification(s.frame(), both(guard, both(fixed, s.pre())), s.post());
    }

    Program applied(const Procedure& procedure, const Program& body, const Terms& arguments) {
        Parameters formals = procedure.parameters;
        if (formals.empty()) {
            return body;
        }
        Declaration& last = formals.back().declaration;
        if (last.name.type() == Type::integer() && random_.chance(35)) {
            last.domain = last.domain.is_natural() ? Domain(Type::integer()) : Domain::natural();
        }
        const Terms old_name{last.name};
        last.name =
            random_.chance(30) ? variable(random_.name(scope_), last.name.type()) : last.name;
        return Program::parameterised(formals, rename(body, old_name, Terms{last.name}), arguments);
    }

    std::optional<Instance> for_folding(bool has_parameters, bool has_variant) {
        const auto callee =
            procedure(has_parameters ? random_.parameters(scope_) : Parameters(), has_variant);
        const Program body = nearly(callee->introduced, scope_);
        const Program copy = applied(*callee, body, random_.arguments(callee->parameters, scope_));
        const Program main = random_.chance(70) ? copy : Program::sequence({any_statement(), copy});
        return at(Program::proc_block(callee, first_body(*callee), perhaps_hidden(main, scope_)));
    }

    /// The arguments of a recursive call, which tend to make the variant smaller.
    Terms recursive_arguments(const Procedure& callee, const Scope& inner) {
        Terms arguments = random_.arguments(callee.parameters, inner);
        for (std::size_t position = 0; position < arguments.size(); ++position) {
            const Parameter& formal = callee.parameters[position];
            if (random_.chance(70)) {
                const bool lowers = callee.variant && callee.variant->measure == formal.name() &&
                                    !formal.is_output() && random_.chance(70);
                arguments[position] = lowers ? random_.lowered(formal.name()) : formal.name();
            }
        }
        return arguments;
    }

    Program recursive_block(const ProcedurePtr& callee, Term guard, const Program& step,
                            const Program& main) {
        const Program body = Program::alternation({guard, negation(guard)},
                                                  {step, first_body(*callee, negation(guard))});
        return Program::proc_block(callee, body, main);
    }

    std::optional<Instance> for_recursion(bool has_parameters) {
        const auto callee = procedure(has_parameters ? mostly_values() : Parameters(), true);
        const Scope inner = scope_.with_procedure(callee, true);
        const Variant& variant = *callee->variant;
        const Program s = nearly(callee->introduced, inner);
        const Term smaller =
            random_.chance(75) ? within(numeral(0), variant.measure, variant.name) : Term();
        const Program copy = Program::specification(s.frame(), both(smaller, s.pre()), s.post());
        Program step = applied(*callee, copy, recursive_arguments(*callee, inner));
        if (variant.measure.is(Op::Variable) && random_.chance(has_parameters ? 15 : 70)) {
            step = Program::sequence(
                {Program::assignment({variant.measure}, {random_.lowered(variant.measure)}), step});
        }
        const Program main = random_.call(scope_.with_procedure(callee, false));
        const Program block = recursive_block(callee, less(numeral(0), variant.measure),
                                              perhaps_hidden(step, inner), main);
        std::optional<Instance> made = at(block);
        return made && meets_its_specification(block) ? made : std::nullopt;
    }

    /// The laws keep this true of every procedure, so they may rely on it.
    [[nodiscard]] bool meets_its_specification(const Program& block) const {
        const denotation::StateSpace space =
            denotation::StateSpace(scope_, carrier_).extended(declared_for(block, 0));
        return !breach_of_refinement(denote(first_body(*block.procedure()), space),
                                     denote(block.body(), space));
    }

    Parameters mostly_values() {
        Parameters parameters = random_.parameters(scope_);
        parameters[0].passing = random_.chance(80) ? Passing::Value : parameters[0].passing;
        return parameters;
    }

    /// The specification that the command would just meet.
    std::optional<Program> met_by(const Parameters& formals, const Program& inner,
                                  const Terms& actuals) {
        if (fault_in_arguments(formals, actuals) || !inner.is(Form::Specification)) {
            return std::nullopt;
        }
        const calculus::CallerView view(formals, actuals, inner);
        Terms frame = view.frame();
        frame.erase(std::unique(frame.begin(), frame.end()), frame.end());
        return nearly(Program::specification(frame, view.on_entry(inner.pre()), view.post()),
                      scope_);
    }

    std::optional<Instance> for_call() {
        const auto callee = procedure(
            random_.chance(15) ? Parameters() : random_.parameters(scope_), random_.chance(10));
        const Terms actuals = random_.arguments(callee->parameters, scope_);
        const std::optional<Program> met = met_by(callee->parameters, callee->introduced, actuals);
        const Program main = perhaps_hidden(
            met && random_.chance(60) ? *met : random_.specification(scope_), scope_);
        return with({Program::call("p", actuals)},
                    at(Program::proc_block(callee, first_body(*callee), main),
                       main.is(Form::Specification) ? Path{1} : Path{1, 0}));
    }

    std::optional<Instance> for_recursive_call() {
        const auto callee =
            procedure(random_.chance(15) ? Parameters() : mostly_values(), random_.chance(80));
        if (!callee->introduced.is(Form::Specification)) {
            return std::nullopt;
        }
        const Term guard = callee->variant ? less(numeral(0), callee->variant->measure) : Term();
        const Program main = random_.call(scope_.with_procedure(callee, false));
        const Terms actuals = recursive_arguments(*callee, scope_.with_procedure(callee, true));
        return with({Program::call("p", actuals)},
                    at(recursive_block(callee, guard, first_body(*callee, guard), main), {0, 0}));
    }

    std::optional<Instance> for_passing() {
        const std::map<std::string_view, Passing> ways{{"callByResult", Passing::Result},
                                                       {"callByValueResult", Passing::ValueResult}};
        Parameters formals = random_.parameters(scope_);
        for (Parameter& formal : formals) {
            formal.passing = ways.contains(law_.name) ? ways.at(law_.name) : Passing::Value;
        }
        if (random_.chance(25)) {
            formals[0].declaration = scope_.find(random_.some_name(scope_))->declaration;
        }
        const Terms actuals = random_.arguments(formals, scope_);
        const Program inner =
            random_.specification(scope_.with_variables(declarations_of(formals)));
        const std::optional<Program> met = met_by(formals, inner, actuals);
        LawArguments arguments{formals, actuals, inner};
        arguments.resize(random_.chance(60) ? 3 : 2);
        return met ? with(arguments, at(*met)) : std::nullopt;
    }

    const Law& law_;
    RandomPrograms& random_;
    const denotation::Carrier& carrier_;
    Scope scope_;
};

} // namespace

LawArguments random_arguments(const Law& law, const Scope& scope, const Program& focus,
                              RandomPrograms& random) {
    if (law.name == "choose") {
        const Program choice = random.program_of(Form::Choice, scope, Repertoire::Code, 0);
        return {choice.targets(), choice.values()};
    }
    LawArguments arguments(law.parameters.size());
    Parameters declared;
    for (const bool sees_another : {false, true}) {
        for (std::size_t position = 0; position < arguments.size(); ++position) {
            const LawParameter& parameter = law.parameters[position];
            if (parameter.sees.has_value() != sees_another) {
                continue;
            }
            const Scope inner =
                sees_another ? scope.with_variables(declarations_of(declared)) : scope;
            arguments[position] = random_argument(parameter.kind, inner, focus, declared, random);
            if (const auto* declarations = std::get_if<Declarations>(&arguments[position])) {
                declared = passed(Passing::Value, *declarations);
            } else if (const auto* parameters = std::get_if<Parameters>(&arguments[position])) {
                declared = *parameters;
            }
        }
    }
    while (arguments.size() > law.required_arguments() && random.chance(50)) {
        arguments.pop_back();
    }
    return arguments;
}

std::optional<Instance> random_instance(const Law& law, RandomPrograms& random,
                                        const denotation::Carrier& carrier) {
    return Stage(law, random, carrier).instance();
}

} // namespace uriel::tests
