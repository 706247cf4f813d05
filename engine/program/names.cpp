#include "engine/program/names.hpp"

#include "engine/program/written_proof.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <unordered_set>

namespace uriel::engine {

using logic::Op;
using logic::Substitution;
using logic::Term;
using logic::Terms;

namespace {

void append(Terms& terms, const Terms& more) {
    terms.insert(terms.end(), more.begin(), more.end());
}

/// The terms in a construct's declarations, which stand in the scope of what it declares.
Terms declared_terms(const Program& program) {
    Terms terms;
    for (const logic::Declaration& declaration : declared_for(program, 0)) {
        append(terms, terms_of(declaration.domain));
    }
    if (program.is(Form::ProcBlock) && program.procedure()->variant) {
        terms.push_back(program.procedure()->variant->measure);
    }
    return terms;
}

Terms outer_terms(const Program& program) {
    Terms terms = program.targets();
    append(terms, program.values());
    if (program.is(Form::Specification) || program.is(Form::Assumption) ||
        program.is(Form::Assertion)) {
        terms.push_back(program.pre());
    }
    if (program.is(Form::Specification) || program.is(Form::Coercion)) {
        terms.push_back(program.post());
    }
    for (const auto& annotation : {program.annotation().invariant, program.annotation().variant}) {
        if (annotation) {
            terms.push_back(*annotation);
        }
    }
    return terms;
}

class FreeNames {
public:
    Terms of(const Program& program) {
        collect(program);
        return found_;
    }

private:
    void note(const Terms& terms) {
        for (const Term used : logic::free_names(terms)) {
            const Term name = used.is(Op::Initial) ? logic::current_of(used) : used;
            if (!is_among(name, bound_) && seen_.insert(name).second) {
                found_.push_back(name);
            }
        }
    }

    void collect(const Program& program) {
        note(outer_terms(program));
        const auto parts = program.is(Form::Sequence) ? program.statements() : program.parts();
        for (std::size_t part = 0; part < parts.size(); ++part) {
            const std::size_t outside = bound_.size();
            append(bound_, names_of(declared_for(program, part)));
            if (part == 0) {
                note(declared_terms(program));
            }
            collect(parts[part]);
            bound_.resize(outside);
        }
    }

    Terms bound_;
    Terms found_;
    std::unordered_set<Term> seen_;
};

/// What becomes of the terms and the declarations of one construct.
struct Change {
    std::function<Term(Term)> term;
    std::function<logic::Declaration(const logic::Declaration&)> declaration;
    /// Of a procedure's measure, and of the body that it was introduced with.
    std::function<Term(Term)> inner_term;
    std::function<Program(const Program&)> inner_program;
};

Terms changed(Terms terms, const Change& change) {
    std::ranges::transform(terms, terms.begin(), change.term);
    return terms;
}

Declarations changed(Declarations declarations, const Change& change) {
    std::ranges::transform(declarations, declarations.begin(), change.declaration);
    return declarations;
}

Parameters changed(Parameters parameters, const Change& change) {
    for (Parameter& parameter : parameters) {
        parameter.declaration = change.declaration(parameter.declaration);
    }
    return parameters;
}

LoopAnnotation changed(LoopAnnotation annotation, const Change& change) {
    for (std::optional<Term>* term : {&annotation.invariant, &annotation.variant}) {
        *term = term->transform(change.term);
    }
    for (InvariantClause& clause : annotation.clauses) {
        clause.formula = change.term(clause.formula);
    }
    return annotation;
}

std::shared_ptr<const WrittenProof> changed(const std::shared_ptr<const WrittenProof>& proof,
                                            const Change& change) {
    return proof ? std::make_shared<const WrittenProof>(with_terms(*proof, change.term)) : nullptr;
}

ProcedurePtr changed(Procedure procedure, const Change& change) {
    procedure.parameters = changed(procedure.parameters, change);
    procedure.introduced = change.inner_program(procedure.introduced);
    if (procedure.variant) {
        procedure.variant = {change.inner_term(procedure.variant->name),
                             change.inner_term(procedure.variant->measure)};
    }
    return std::make_shared<const Procedure>(std::move(procedure));
}

/// The same construct, changed, around other parts.
Program rebuilt(const Program& program, const std::vector<Program>& parts, const Change& change,
                int line) {
    const Terms left = changed(program.targets(), change);
    const Terms right = changed(program.values(), change);
    const Term pre = (program.is(Form::ConBlock) ? change.inner_term : change.term)(program.pre());
    const Term post = change.term(program.post());
    const LoopAnnotation annotation = changed(program.annotation(), change);
    const Declarations declarations = changed(program.declarations(), change);
    switch (program.form()) {
    case Form::Specification: return Program::specification(left, pre, post, line);
    case Form::Assumption: return Program::assumption(pre, line);
    case Form::Assertion: return Program::assertion(pre, changed(program.proof(), change), line);
    case Form::Coercion: return Program::coercion(post, line);
    case Form::Assignment: return Program::assignment(left, right, line);
    case Form::Choice: return Program::choice(left[0], right[0], line);
    case Form::Alternation:
        return program.is_classical() ? Program::if_then_else(left[0], parts[0], parts[1], line)
                                      : Program::alternation(left, parts, line);
    case Form::Iteration:
        return program.is_classical() ? Program::while_loop(left[0], parts[0], annotation, line)
                                      : Program::iteration(left, parts, annotation, line);
    case Form::VarBlock:
        return (program.is_ghost() ? Program::ghost_block : Program::var_block)(declarations,
                                                                                parts[0], line);
    case Form::ConBlock: return Program::con_block_knowing(declarations, pre, parts[0], line);
    case Form::ProcBlock:
        return Program::proc_block(changed(*program.procedure(), change), parts[0], parts[1], line);
    case Form::Call: return Program::call(program.name(), right, line);
    case Form::Parameterised:
        return Program::parameterised(changed(program.parameters(), change), parts[0], right, line);
    default: return program.with_parts(parts);
    }
}

Program renamed(const Program& program, const Substitution& outer) {
    Substitution inner = outer;
    for (const Term name : names_of(declared_for(program, 0))) {
        inner.erase(name);
        inner.erase(logic::initial_of(name));
    }
    std::vector<Program> parts;
    for (const Program& part : program.parts()) {
        parts.push_back(renamed(part, parts.empty() ? inner : outer));
    }
    const Change change{[&](Term term) { return logic::substitute(term, outer); },
                        [&](const logic::Declaration& each) {
                            return logic::Declaration{each.name, substitute(each.domain, inner)};
                        },
                        [&](Term term) { return logic::substitute(term, inner); },
                        [&](const Program& body) { return renamed(body, inner); }};
    return rebuilt(program, parts, change, program.line());
}

/// The change does not depend on what is in scope. Without a line, each construct keeps its own.
Program changed_throughout(const Program& program, const Change& change, std::optional<int> line) {
    std::vector<Program> parts;
    for (const Program& part : program.parts()) {
        parts.push_back(changed_throughout(part, change, line));
    }
    return rebuilt(program, parts, change, line.value_or(program.line()));
}

void collect_procedures(const Program& program, std::vector<std::string>& declared,
                        std::vector<std::string>& found) {
    const auto lacks = [](const std::vector<std::string>& names, const std::string& name) {
        return std::find(names.begin(), names.end(), name) == names.end();
    };
    visit(program, [&](const Program& part) {
        if (part.is(Form::Call) && lacks(declared, part.name()) && lacks(found, part.name())) {
            found.push_back(part.name());
        }
        if (!part.is(Form::ProcBlock)) {
            return part.contains(Form::Call);
        }
        declared.push_back(part.name());
        collect_procedures(part.body(), declared, found);
        collect_procedures(part.main(), declared, found);
        declared.pop_back();
        return false;
    });
}

std::optional<Term> find_in_small(Term term, const std::function<bool(Term)>& test) {
    if (term.is_name()) {
        return test(term) ? std::optional(term) : std::nullopt;
    }
    for (const Term child : term.children()) {
        if (const std::optional<Term> found = find_in_small(child, test)) {
            return found;
        }
    }
    return std::nullopt;
}

} // namespace

Terms own_terms(const Program& program) {
    Terms terms = outer_terms(program);
    append(terms, declared_terms(program));
    return terms;
}

Declarations declared_for(const Program& program, std::size_t part) {
    if (part != 0) {
        return {};
    }
    if (program.is(Form::VarBlock) || program.is(Form::ConBlock)) {
        return program.declarations();
    }
    Declarations declarations = declarations_of(program.parameters());
    if (program.is(Form::ProcBlock) && program.procedure()->variant) {
        const Term name = program.procedure()->variant->name;
        declarations.push_back({name, logic::Domain(name.type())});
    }
    return declarations;
}

Terms lengths_of(const logic::Domain& domain) {
    Terms lengths;
    if (domain.length()) {
        lengths.push_back(*domain.length());
    }
    for (const logic::Domain& part : domain.parts()) {
        append(lengths, lengths_of(part));
    }
    return lengths;
}

Terms subsets_of(const logic::Domain& domain) {
    Terms formulas;
    if (domain.predicate()) {
        const Term member = logic::fresh_variable("x", domain.type());
        formulas.push_back(logic::exists({&member, 1}, domain.contains(member)));
    }
    for (const logic::Domain& part : domain.parts()) {
        append(formulas, subsets_of(part));
    }
    return formulas;
}

Terms terms_of(const logic::Domain& domain) {
    Terms terms = lengths_of(domain);
    append(terms, subsets_of(domain));
    return terms;
}

bool is_plain(const logic::Domain& domain) {
    return !domain.predicate() &&
           (domain.type().is(logic::TypeKind::Array) ? is_plain(domain.element())
                                                     : domain.type().is_scalar());
}

logic::Domain substitute(const logic::Domain& domain, const Substitution& replacements) {
    if (domain.parts().empty() && !domain.predicate()) {
        return domain;
    }
    return domain.with_terms([&](Term term) { return logic::substitute(term, replacements); });
}

void visit(const Program& program, const std::function<bool(const Program&)>& enter) {
    std::vector<const Program*> pending{&program};
    while (!pending.empty()) {
        const Program& next = *pending.back();
        pending.pop_back();
        if (enter(next)) {
            for (auto part = next.parts().rbegin(); part != next.parts().rend(); ++part) {
                pending.push_back(&*part);
            }
        }
    }
}

Terms free_names(const Program& program) {
    return FreeNames().of(program);
}

std::vector<std::string> free_procedures(const Program& program) {
    std::vector<std::string> declared;
    std::vector<std::string> found;
    collect_procedures(program, declared, found);
    return found;
}

Program rename(const Program& program, std::span<const Term> from, std::span<const Term> to) {
    Substitution replacements;
    for (std::size_t position = 0; position < from.size(); ++position) {
        replacements.emplace(from[position], to[position]);
        replacements.emplace(logic::initial_of(from[position]), logic::initial_of(to[position]));
    }
    return renamed(program, replacements);
}

Program substitute(const Program& program, const Substitution& replacements) {
    return renamed(program, replacements);
}

Program substitute_types(const Program& program, const logic::TypeSubstitution& replacements) {
    const auto retyped = [&](Term term) { return logic::substitute_types(term, replacements); };
    const Change change{
        retyped,
        [&](const logic::Declaration& each) { return substitute_types(each, replacements); },
        retyped, [&](const Program& body) { return substitute_types(body, replacements); }};
    return replacements.empty() ? program : changed_throughout(program, change, std::nullopt);
}

logic::Declaration substitute_types(const logic::Declaration& declaration,
                                    const logic::TypeSubstitution& replacements) {
    std::vector<logic::Type> from;
    std::vector<logic::Domain> to;
    for (const auto& [parameter, type] : replacements) {
        from.push_back(parameter);
        to.emplace_back(type);
    }
    return {logic::substitute_types(declaration.name, replacements),
            declaration.domain.substituted(from, to)};
}

Program at_line(const Program& program, int line) {
    const std::identity same;
    return changed_throughout(program, {same, same, same, same}, line);
}

std::optional<Term> find_name(Term term, const std::function<bool(Term)>& test) {
    constexpr std::uint32_t worth_a_table = 256;
    if (term.size() < worth_a_table) {
        return find_in_small(term, test);
    }
    const Terms names = logic::free_names(term);
    const auto found = std::find_if(names.begin(), names.end(), test);
    return found == names.end() ? std::nullopt : std::optional(*found);
}

bool is_among(Term term, std::span<const Term> terms) {
    return std::find(terms.begin(), terms.end(), term) != terms.end();
}

Terms initials_in(Term term) {
    Terms initials;
    if (term.contains(Op::Initial)) {
        find_name(term, [&](Term name) {
            if (name.is(Op::Initial) && !is_among(name, initials)) {
                initials.push_back(name);
            }
            return false;
        });
    }
    return initials;
}

Term at_start(Term term, std::span<const Term> variables) {
    Terms initials;
    for (const Term variable : variables) {
        initials.push_back(logic::initial_of(variable));
    }
    return logic::substitute(term, variables, initials);
}

} // namespace uriel::engine
