#include "engine/lucid/program/builder.hpp"

#include "engine/program/code.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/values/evaluator.hpp"

#include <algorithm>

namespace uriel::engine::lucid {

using logic::Op;
using logic::Term;
using logic::Type;

Id Builder::add(Stream stream) {
    stream.place = place_;
    program_.streams.push_back(std::move(stream));
    return static_cast<Id>(program_.streams.size() - 1);
}

Id Builder::intern(Stream stream) {
    Key key(stream.form, stream.op, stream.depth, stream.operands, stream.term, stream.binds);
    if (const auto known = known_.find(key); known != known_.end()) {
        return known->second;
    }
    for (const Id operand : stream.operands) {
        for (const Term name : program_[operand].open) {
            if (std::ranges::count(stream.binds, name) + std::ranges::count(stream.open, name) ==
                0) {
                stream.open.push_back(name);
            }
        }
    }
    return known_.emplace(std::move(key), add(std::move(stream))).first->second;
}

Id Builder::input(std::string name, Type type) {
    program_.inputs.push_back(add({.form = Form::Input, .type = type, .name = std::move(name)}));
    return program_.inputs.back();
}

Id Builder::variable(std::string name, Type type, int depth) {
    const Id id =
        add({.form = Form::Variable, .type = type, .depth = depth, .name = std::move(name)});
    program_.variables.push_back(id);
    const Id defined = compare(Op::Eq, id, id);
    program_.streams[id].companion = defined;
    return id;
}

void Builder::define(Id variable, Id definition) {
    program_.streams[variable].operands = {definition};
    if (const Form form = program_[definition].form; form == Form::Fby || form == Form::Asa) {
        program_.streams[definition].name = program_[variable].name;
    }
}

Id Builder::value(Term term, int depth) {
    return intern({.type = term.type(),
                   .depth = depth,
                   .term = term,
                   .open = term.is(Op::Variable) ? logic::Terms{term} : logic::Terms()});
}

Id Builder::undefined(Type type, int depth) {
    return intern(
        {.form = Form::Undefined, .type = type, .depth = depth, .term = placeholder(0, type)});
}

logic::Terms Builder::placeholders(const std::vector<Id>& operands) const {
    logic::Terms names;
    for (const Id operand : operands) {
        names.push_back(placeholder(names.size(), program_[operand].type));
    }
    return names;
}

/// `true` where literals settle it, so that `x div 2` is seen to be total.
Term Builder::guard(Op op, const std::vector<Id>& operands, Term term) const {
    const logic::Terms names = placeholders(operands);
    const Term zero = logic::numeral(0);
    Term domain;
    switch (op) {
    case Op::Divide:
    case Op::Div:
    case Op::Mod: domain = logic::make(Op::Ne, {names[1], zero}); break;
    case Op::Power: domain = logic::at_most(zero, names[1]); break;
    case Op::Select: domain = logic::within(zero, names[1], logic::length(names[0])); break;
    case Op::Apply: domain = domain_of_call(term); break;
    default: return domain;
    }
    logic::Valuation literals;
    for (std::size_t i = 0; i < operands.size(); ++i) {
        const Stream& operand = program_[operands[i]];
        if (operand.form == Form::Value && operand.term.is(Op::Numeral)) {
            literals.emplace(names[i], logic::Value::of_number(operand.term.number()));
        }
    }
    return logic::Evaluator(literals).holds(domain).value_or(false) ? Term() : domain;
}

Id Builder::strict(Op op, std::vector<Id> operands, Term term) {
    if (op == Op::Gt || op == Op::Ge) {
        return compare(op == Op::Gt ? Op::Lt : Op::Le, operands[1], operands[0]);
    }
    const Term domain = guard(op, operands, term);
    const int depth = program_[operands[0]].depth;
    return intern({.form = Form::Strict,
                   .op = op,
                   .operands = std::move(operands),
                   .type = term.type(),
                   .depth = depth,
                   .term = term,
                   .guard = domain});
}

Id Builder::compare(Op relation, Id a, Id b) {
    return strict(relation, {a, b}, logic::make(relation, placeholders({a, b})));
}

Id Builder::negation(Id operand) {
    if (const auto known = negations_.find(operand); known != negations_.end()) {
        return known->second;
    }
    const Form form = program_[operand].form;
    const Op op = program_[operand].op;
    const std::vector<Id> parts = program_[operand].operands;
    Id negated = 0;
    if (form == Form::And || form == Form::Or) {
        negated = make(form == Form::And ? Form::Or : Form::And,
                       {negation(parts[0]), negation(parts[1])});
    } else if (form == Form::Strict && (op == Op::Lt || op == Op::Le)) {
        negated = compare(op == Op::Lt ? Op::Le : Op::Lt, parts[1], parts[0]);
    } else {
        negated = form == Form::Not ? parts[0] : make(Form::Not, {operand});
    }
    negations_.emplace(operand, negated);
    return negated;
}

Id Builder::binder(Op op, logic::Terms binds, Id range, Id body, Type type) {
    return intern({.form = Form::Binder,
                   .op = op,
                   .operands = {range, body},
                   .type = type,
                   .depth = program_[body].depth,
                   .binds = std::move(binds)});
}

Type Builder::type_of(Form form, const std::vector<Id>& operands) const {
    if (form == Form::If || form == Form::Fby) {
        const Type last = program_[operands.back()].type;
        return last == program_[operands[operands.size() - 2]].type ? last : Type::real();
    }
    return form == Form::Same ? Type::boolean() : program_[operands[0]].type;
}

Id Builder::make(Form form, std::vector<Id> operands, std::string text) {
    Stream stream{.form = form,
                  .type = type_of(form, operands),
                  .depth = program_[operands[0]].depth,
                  .name = std::move(text)};
    stream.depth += static_cast<int>(form == Form::Latest) - static_cast<int>(form == Form::Exit);
    if (form == Form::Asa) {
        stream.companion = make(Form::Hitherto, {negation(operands[1])});
    }
    stream.operands = std::move(operands);
    const std::string name = stream.name;
    const Id id = intern(std::move(stream));
    if (program_[id].name.empty()) {
        program_.streams[id].name = name;
    }
    return id;
}

std::optional<Id> Builder::taken_out(Id id) {
    if (const auto known = taken_out_.find(id); known != taken_out_.end()) {
        return known->second;
    }
    Stream stream = program_[id];
    if (stream.form == Form::Latest) {
        return stream.operands[0];
    }
    const bool is_pointwise =
        stream.form <= Form::Binder && stream.form != Form::Input && stream.form != Form::Variable;
    const bool shifts = stream.form == Form::First || stream.form == Form::Next;
    if (stream.depth == 0 || !(is_pointwise || shifts)) {
        return std::nullopt;
    }
    for (Id& operand : stream.operands) {
        const std::optional<Id> outside = taken_out(operand);
        if (!outside || shifts) {
            return taken_out_[id] = outside;
        }
        operand = *outside;
    }
    --stream.depth;
    return taken_out_[id] = intern(std::move(stream));
}

} // namespace uriel::engine::lucid
