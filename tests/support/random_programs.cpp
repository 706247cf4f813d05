#include "tests/support/random_programs.hpp"

#include "engine/program/names.hpp"
#include "logic/data/datatype.hpp"
#include "logic/data/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/function.hpp"

#include <algorithm>

namespace uriel::tests {

using namespace engine;
using namespace logic;

namespace {

/// Each stays in the carrier, and has its own way of being undefined.
struct Functions {
    Term n = variable("n", Type::integer());
    Term d = variable("d", Type::integer());
    Domain whole{Type::integer()};
    Function& half = Function::declare("half", {{n, Domain::natural()}}, whole);
    Function& inverse = Function::declare("inverse", {{n, whole}}, whole);
    Function& descend = Function::declare("descend", {{n, Domain::natural()}, {d, whole}}, whole);

    Functions() {
        half.body = make(Op::Div, {n, numeral(2)});
        inverse.body = make(Op::Div, {numeral(1), n});
        descend.body = ite(equal(n, numeral(0)), make(Op::Div, {numeral(1), d}),
                           logic::apply(descend, Terms{minus(n, numeral(1)), d}));
        descend.measure = n;
    }
};

Terms names_of_type(const Scope& scope, TypeKind kind) {
    Terms names;
    for (const Meaning* meaning : scope.visible()) {
        if (!meaning->procedure && meaning->declaration.name.type().is(kind)) {
            names.push_back(meaning->declaration.name);
        }
    }
    return names;
}

std::optional<Term> data_in(const Scope& scope) {
    const Meaning* meaning = scope.find("d");
    const bool is_data =
        meaning != nullptr && !meaning->procedure &&
        (!is_plain(meaning->declaration.domain) || meaning->declaration.domain.is_sequence());
    return is_data ? std::optional(meaning->declaration.name) : std::nullopt;
}

/// `type List = nil | cons(head : N; tail : List)`
Domain lists() {
    static const auto declaration = DataDeclaration::declare(
        {.name = "List",
         .constructors = {
             {"nil"},
             {"cons", {{"head", Domain::natural()}, {"tail", Domain(Datatype::self())}}}}});
    return Domain::data(declaration, {});
}

std::vector<Domain> data_domains() {
    const Domain whole(Type::integer());
    const Domain pair = Domain::tuple({whole, Domain::natural()});
    const Term member = bound(0, pair.type());
    return {Domain::finite_set(Domain::natural()),
            Domain::finite_set(whole),
            Domain::map(Domain::natural(), Domain::natural()),
            Domain::sequence(Domain::natural()),
            Domain::bag(Domain::natural()),
            lists(),
            Domain::subset(pair, "Rising", at_most(select(member, "1"), select(member, "2")))};
}

Declaration declared(const std::string& name, const Domain& domain) {
    return {variable(name, domain.type()), domain};
}

} // namespace

RandomPrograms::RandomPrograms(std::uint32_t seed, const denotation::Carrier& carrier)
    : engine_(seed), carrier_(carrier) {}

Scope RandomPrograms::scope() {
    const Domain whole(Type::integer());
    const auto number = [&] { return chance(50) ? whole : Domain::natural(); };
    const Scope two = Scope().with_variables({declared("x", number()), declared("y", number())});
    const Term c = constant("c", Type::integer());
    if (uses_data_) {
        return two.with_variables({declared("d", pick(data_domains()))});
    }
    switch (below(12)) {
    case 0: return two.with_variables({declared("z", number())});
    case 1: return two.with_constants({{c, whole}}, make(Op::Ne, {c, numeral(0)}));
    case 2:
    case 3:
        return two.with_variables({declared("a", Domain::array(Domain::natural(), numeral(2)))});
    case 4:
        return two.with_variables(
            {declared("a", Domain::array(Domain::natural(), variable("y", Type::integer())))});
    case 5: return two.with_logical_constants({declared("X", number())});
    default: return two;
    }
}

Terms RandomPrograms::variables(const Scope& scope) {
    Terms names;
    for (const Meaning* meaning : scope.visible()) {
        if (meaning->role == Role::Variable && !scope.sizes_an_array(meaning->name)) {
            names.push_back(meaning->declaration.name);
        }
    }
    return names;
}

Terms RandomPrograms::some_variables(const Scope& scope, std::size_t percent) {
    Terms names = variables(scope);
    std::erase_if(names, [&](Term /*name*/) { return !chance(percent); });
    return names;
}

Term RandomPrograms::some_name(const Scope& scope) {
    const Terms arrays = names_of_type(scope, TypeKind::Array);
    const Terms numbers = names_of_type(scope, TypeKind::Int);
    return numbers.empty() || (!arrays.empty() && chance(25)) ? pick(arrays) : pick(numbers);
}

std::string RandomPrograms::name(const Scope& scope) {
    if (chance(15)) {
        return pick(scope.visible())->name;
    }
    std::vector<std::string> unused{"u", "v", "w"};
    std::erase_if(unused, [&](const std::string& name) { return !scope.is_new(name); });
    return unused.empty() ? "t" : pick(unused);
}

Domain RandomPrograms::domain(const Scope& scope) {
    const Terms arrays = names_of_type(scope, TypeKind::Array);
    if (chance(arrays.empty() ? 90 : 60)) {
        return chance(50) ? Domain(Type::integer()) : Domain::natural();
    }
    Term length = chance(30) ? numeral(2) : integer(scope, 50);
    if (!arrays.empty() && chance(50)) {
        // That of an array in scope, which can then be passed, though it may be undefined.
        const Term known = scope.domain_of(pick(arrays)).length().value_or(length);
        length = chance(50) ? known : ite(relation(scope, 100), known, known);
    }
    return Domain::array(Domain::natural(), chance(85) ? std::optional(length) : std::nullopt);
}

Declarations RandomPrograms::declarations(const Scope& scope) {
    Declarations all;
    do {
        const std::string spelling = name(scope.with_variables(all));
        all.push_back(declared(spelling, domain(scope)));
    } while (all.size() < 2 && chance(20));
    return all;
}

Parameters RandomPrograms::parameters(const Scope& scope) {
    Parameters all;
    Scope inner = scope;
    do {
        const std::string spelling = name(inner);
        const bool has_arrays = !names_of_type(scope, TypeKind::Array).empty();
        Domain type = domain(inner);
        while (type.type().is(TypeKind::Array) && !has_arrays) {
            type = domain(inner);
        }
        all.push_back({static_cast<Passing>(below(3)), declared(spelling, type)});
        inner = inner.with_variables({all.back().declaration});
    } while (all.size() < 2 && chance(35));
    return all;
}

Terms RandomPrograms::arguments(const Parameters& parameters, const Scope& scope) {
    Terms all;
    for (const Parameter& parameter : parameters) {
        Terms places = variables(scope);
        std::erase_if(places, [&](Term name) { return name.type() != parameter.name().type(); });
        all.push_back(parameter.is_output() && !places.empty()
                          ? pick(places)
                          : value(parameter.name().type(), scope, 35));
    }
    return all;
}

Term RandomPrograms::atom(const Scope& scope) {
    const Terms names = names_of_type(scope, TypeKind::Int);
    if (names.empty() || chance(25)) {
        const auto count = static_cast<std::size_t>(carrier_.greatest - carrier_.least + 1);
        return numeral(carrier_.least + static_cast<std::int64_t>(below(count)));
    }
    return pick(names);
}

Term RandomPrograms::lowered(Term number) const {
    return make(Op::Max, {minus(number, numeral(1)), numeral(carrier_.least)});
}

Term RandomPrograms::part_of(Term data, const Scope& scope) {
    if (data.type().is(TypeKind::Map)) {
        return make(DataOp::Lookup, {data, atom(scope)});
    }
    if (data.type().is(TypeKind::Data)) {
        return select(data, "head");
    }
    if (data.type().is(TypeKind::Array)) {
        return make(DataOp::Head, {data});
    }
    return data.type().is(TypeKind::Pair) ? select(data, chance(50) ? "1" : "2")
                                          : make(DataOp::Least, {data});
}

/// No set grows past two members, which is all that the carrier has room for.
Term RandomPrograms::set(const Scope& scope, std::size_t partial) {
    const std::optional<Term> data = data_in(scope);
    if (data && data->type().is(TypeKind::FiniteSet) && chance(60)) {
        return chance(40) ? *data : make(DataOp::Difference, {*data, set(scope, partial)});
    }
    Terms members;
    while (members.size() < 2 && chance(members.empty() ? 90 : 40)) {
        members.push_back(integer(scope, partial));
    }
    return coerce(make(DataOp::Set, members), Type::finite_set(Type::integer()));
}

Term RandomPrograms::data_like(Term data, const Scope& scope, std::size_t partial) {
    if (data.type().is(TypeKind::FiniteSet)) {
        return set(scope, partial);
    }
    const Terms parts{atom(scope), integer(scope, partial)};
    if (data.type().is(TypeKind::Bag)) {
        const Term listed = make(Op::BagLiteral, std::span(parts).last(1 + below(2)));
        return chance(50) ? listed : make_overloaded(Op::Sub, Terms{data, listed});
    }
    if (data.type().is(TypeKind::Array)) {
        const Term tail = make(DataOp::Tail, {data});
        return pick(Terms{make(DataOp::Sequence, parts), tail, make(DataOp::Reverse, {data}),
                          make(DataOp::Slice, {data, parts[0], atom(scope)}),
                          make(DataOp::Concatenation, {tail, make(DataOp::Sequence, {parts[1]})})});
    }
    if (data.type().is(TypeKind::Data)) {
        const Term nil = construct(data.type(), "nil", {});
        return pick(Terms{nil, select(data, "tail"), with_field(data, "head", parts[1]),
                          construct(data.type(), "cons", Terms{parts[1], nil})});
    }
    return data.type().is(TypeKind::Map) ? make(DataOp::Map, parts) : tuple_of(parts);
}

Term RandomPrograms::measure(const Scope& scope) {
    const std::optional<Term> data = data_in(scope);
    if (!data) {
        return integer(scope);
    }
    return chance(50) ? *data : tuple_of(Terms{atom(scope), integer(scope)});
}

Term RandomPrograms::partial_integer(const Scope& scope) {
    static const Functions functions;
    const Terms arrays = names_of_type(scope, TypeKind::Array);
    const Term operand = atom(scope);
    if (const std::optional<Term> data = data_in(scope); data && chance(60)) {
        return part_of(*data, scope);
    }
    if (!arrays.empty() && chance(50)) {
        return element_at(pick(arrays), operand);
    }
    const Term i = fresh_variable("i", Type::integer());
    switch (below(7)) {
    case 0: return make(Op::Mod, {atom(scope), operand});
    case 1: return make(Op::Power, {numeral(1), operand});
    case 2: return logic::apply(functions.half, Terms{operand});
    case 3: return logic::apply(functions.inverse, Terms{operand});
    case 4: return logic::apply(functions.descend, Terms{operand, atom(scope)});
    case 5: return logic::bind(Op::MaxOf, Terms{i}, within(numeral(0), i, operand), i);
    default: return make(Op::Div, {numeral(1), operand});
    }
}

Term RandomPrograms::integer(const Scope& scope, std::size_t partial) {
    if (chance(partial)) {
        return partial_integer(scope);
    }
    const Term operand = atom(scope);
    switch (below(14)) {
    case 0: return lowered(operand);
    case 1: return make(Op::Min, {plus(operand, numeral(1)), numeral(carrier_.greatest)});
    case 2: return make(Op::Max, {operand, atom(scope)});
    case 3: {
        const Term test = relation(scope, 0);
        return ite(test, integer(scope, partial), operand);
    }
    default: return operand;
    }
}

Term RandomPrograms::value(Type type, const Scope& scope, std::size_t partial) {
    if (const std::optional<Term> data = data_in(scope); data && data->type() == type) {
        return data_like(*data, scope, partial);
    }
    const Terms arrays = names_of_type(scope, TypeKind::Array);
    return type.is(TypeKind::Array) && !arrays.empty() ? pick(arrays) : integer(scope, partial);
}

Term RandomPrograms::relation(const Scope& scope, std::size_t partial) {
    const Terms arrays = names_of_type(scope, TypeKind::Array);
    const Op op = pick<Op>({Op::Eq, Op::Eq, Op::Ne, Op::Lt, Op::Le, Op::Le});
    if (const std::optional<Term> data = data_in(scope); data && chance(30)) {
        if (data->type().is(TypeKind::Pair)) {
            return make(op, {part_of(*data, scope), atom(scope)});
        }
        if (data->type().is(TypeKind::Data)) {
            return is_made_by(*data, chance(50) ? "cons" : "nil");
        }
        const bool is_map = data->type().is(TypeKind::Map);
        return make(DataOp::In, {atom(scope), is_map ? make(DataOp::Keys, {*data}) : *data});
    }
    if (partial == 0 && !arrays.empty() && chance(25)) {
        return make(op, {element_at(pick(arrays), atom(scope)), atom(scope)});
    }
    return make(op, {chance(partial) ? partial_integer(scope) : atom(scope), integer(scope)});
}

Term RandomPrograms::formula(const Scope& scope, std::size_t partial) {
    if (chance(70)) {
        return relation(scope, partial);
    }
    const Op op = pick<Op>({Op::And, Op::Or, Op::Implies});
    return make(op, {relation(scope, partial), relation(scope, partial)});
}

Term RandomPrograms::precondition(const Scope& scope) {
    return chance(40) ? Term() : formula(scope);
}

Term RandomPrograms::postcondition(const Scope& scope) {
    if (chance(60)) {
        return chance(10) ? Term() : formula(scope);
    }
    const Op op = pick<Op>({Op::Eq, Op::Eq, Op::Ne, Op::Le, Op::Ge});
    const Term before = at_start(integer(scope), some_variables(scope, 90));
    const Term related = make(op, {atom(scope), before});
    return chance(70) ? related
                      : make(chance(50) ? Op::And : Op::Or, {related, relation(scope, 0)});
}

Terms RandomPrograms::guards(const Scope& scope) {
    const Term first = formula(scope, 25);
    switch (below(3)) {
    case 0: return {first};
    case 1: return {first, negation(first)};
    default: return {first, formula(scope, 10)};
    }
}

Program RandomPrograms::specification(const Scope& scope) {
    const Terms frame = some_variables(scope, 65);
    const Term pre = precondition(scope);
    return Program::specification(frame, pre, postcondition(scope));
}

Program RandomPrograms::assignment(const Scope& scope) {
    Terms targets;
    Terms values;
    const Terms names = variables(scope);
    while (!names.empty() && (targets.empty() || (targets.size() < 3 && chance(25)))) {
        const Term name = pick(names);
        const bool is_element = name.type().is(TypeKind::Array) && chance(uses_data_ ? 30 : 80);
        const bool is_part = (name.type().is(TypeKind::Map) || name.type().is(TypeKind::Pair) ||
                              name.type().is(TypeKind::Data)) &&
                             chance(name.type().is(TypeKind::Data) ? 40 : 80);
        targets.push_back(is_element ? element_at(name, atom(scope))
                          : is_part  ? part_of(name, scope)
                                     : name);
        values.push_back(value(targets.back().type(), scope, 25));
    }
    return targets.empty() ? Program() : Program::assignment(targets, values);
}

Program RandomPrograms::call(const Scope& scope) {
    std::vector<const Meaning*> procedures = scope.visible();
    std::erase_if(procedures, [](const Meaning* meaning) { return !meaning->procedure; });
    if (procedures.empty()) {
        return {};
    }
    const Procedure& callee = *(chance(75) ? procedures.back() : pick(procedures))->procedure;
    return Program::call(callee.name, arguments(callee.parameters, scope));
}

Program RandomPrograms::guarded(Form form, const Scope& scope, Repertoire repertoire, int depth) {
    const bool is_classical = repertoire == Repertoire::While || chance(30);
    const Terms tests = is_classical ? Terms{formula(scope, 10)} : guards(scope);
    std::vector<Program> bodies;
    while (bodies.size() < (is_classical && form == Form::Alternation ? 2 : tests.size())) {
        bodies.push_back(program(scope, repertoire, depth - 1));
    }
    if (form == Form::Iteration) {
        return is_classical ? Program::while_loop(tests[0], bodies[0])
                            : Program::iteration(tests, bodies);
    }
    return is_classical ? Program::if_then_else(tests[0], bodies[0], bodies[1])
                        : Program::alternation(tests, bodies);
}

Program RandomPrograms::program(const Scope& scope, Repertoire repertoire, int depth) {
    std::vector<Form> forms{Form::Assignment, Form::Assignment, Form::Assignment, Form::Skip};
    if (repertoire >= Repertoire::Code && call(scope).is(Form::Call)) {
        forms.insert(forms.end(), 3, Form::Call);
    }
    if (repertoire >= Repertoire::Code && uses_data_) {
        forms.push_back(Form::Choice);
    }
    if (repertoire == Repertoire::Specifications) {
        forms.insert(forms.end(), 6, Form::Specification);
        forms.insert(forms.end(), {Form::Assumption, Form::Coercion});
    }
    if (depth > 0) {
        forms.insert(forms.end(), {Form::Sequence, Form::Sequence, Form::Alternation,
                                   Form::Alternation, Form::Iteration, Form::Iteration});
    }
    if (depth > 0 && repertoire >= Repertoire::Code) {
        forms.insert(forms.end(), {Form::VarBlock, Form::ProcBlock, Form::Parameterised});
    }
    return program_of(chance(1) ? Form::Abort : pick(forms), scope, repertoire, depth);
}

Program RandomPrograms::program_of(Form form, const Scope& scope, Repertoire repertoire,
                                   int depth) {
    const auto part = [&](const Scope& inner) { return program(inner, repertoire, depth - 1); };
    switch (form) {
    case Form::Abort: return Program::abort();
    case Form::Specification: return specification(scope);
    case Form::Assumption: return Program::assumption(formula(scope));
    case Form::Coercion: return Program::coercion(postcondition(scope));
    case Form::Assignment: return assignment(scope);
    case Form::Choice: {
        const Program like = assignment(scope);
        const bool takes_integer =
            like.is(Form::Assignment) && like.targets()[0].type() == Type::integer();
        return takes_integer ? Program::choice(like.targets()[0], set(scope, 25)) : like;
    }
    case Form::Sequence: return Program::sequence({part(scope), part(scope)});
    case Form::Alternation:
    case Form::Iteration: return guarded(form, scope, repertoire, depth);
    case Form::Call: return call(scope);
    case Form::VarBlock: {
        const Declarations locals = declarations(scope);
        return Program::var_block(locals, part(scope.with_variables(locals)));
    }
    case Form::ConBlock: {
        const Declarations constants = declarations(scope);
        return Program::con_block(constants, part(scope.with_logical_constants(constants)));
    }
    case Form::Parameterised: {
        const Parameters formals = parameters(scope);
        const Program body = part(scope.with_variables(declarations_of(formals)));
        return Program::parameterised(formals, body, arguments(formals, scope));
    }
    case Form::ProcBlock: {
        const auto procedure = std::make_shared<Procedure>(
            Procedure{chance(70) ? "p" : "q", chance(30) ? Parameters() : parameters(scope)});
        procedure->introduced = part(scope.with_procedure(procedure, true));
        const Scope beside = scope.with_procedure(procedure, false);
        return Program::proc_block(procedure, procedure->introduced,
                                   chance(50) ? call(beside) : part(beside));
    }
    default: return {};
    }
}

} // namespace uriel::tests
