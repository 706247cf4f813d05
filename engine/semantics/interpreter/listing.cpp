#include "engine/semantics/interpreter/listing.hpp"

#include "engine/program/names.hpp"
#include "engine/program/parts.hpp"
#include "engine/semantics/code/analysis.hpp"
#include "engine/semantics/code/hiding.hpp"
#include "logic/data/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/operator_table.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace uriel::engine::semantics {

namespace {

using logic::DataOp;
using logic::Op;
using logic::Term;
using Kind = Instruction::Kind;

bool is_compiled(Op op) {
    return logic::is_elementary(op) || op == Op::Select || op == Op::Length || op == Op::Data;
}

bool is_simple_store(const Instruction& assignment) {
    if (assignment.targets.size() != 1 || !assignment.wholes.empty()) {
        return false;
    }
    const Target& target = assignment.targets[0];
    return !target.is_appended_to &&
           (target.path.empty() ||
            (target.path.size() == 1 && target.path[0].kind == Descent::Kind::Element));
}

/// The `t` of `s ++ t`, `s union t` or `t union s`.
std::optional<Term> added_to(Term whole, Term value) {
    const bool is_union = logic::is(value, DataOp::Union);
    if ((is_union || logic::is(value, DataOp::Concatenation)) && value[0] == whole) {
        return value[1];
    }
    return is_union && value[1] == whole ? std::optional(value[0]) : std::nullopt;
}

class Compiler {
public:
    Listing finish(const Program& program, const Scope& scope) {
        statement(program, scope, 0);
        emit(Kind::Halt, program, 0);
        listing_.slots = slots_.size();
        listing_.names.resize(slots_.size());
        for (const auto& [name, slot] : slots_) {
            listing_.names[slot] = name;
            if (!locals_.contains(slot)) {
                listing_.inputs.push_back({name, slot});
            }
        }
        std::sort(listing_.inputs.begin(), listing_.inputs.end(),
                  [](const Target& a, const Target& b) { return a.slot < b.slot; });
        return std::move(listing_);
    }

private:
    void statement(const Program& program, const Scope& scope, std::size_t depth) {
        const std::size_t outer = current_;
        current_ = is_numbered(program) ? numbered_++ : current_;
        construct(program, scope, depth);
        current_ = outer;
    }

    void construct(const Program& program, const Scope& scope, std::size_t depth) {
        switch (program.form()) {
        case Form::Choice:
        case Form::Assignment: return assignment(program, scope, depth);
        case Form::Alternation:
        case Form::Iteration: return guarded(program, scope, depth);
        case Form::ProcBlock: return procedure(program, scope, depth);
        case Form::VarBlock:
        case Form::Parameterised:
        case Form::Call: return block(program, scope, depth);
        case Form::Sequence:
            for (const Program& part : program.parts()) {
                statement(part, scope, depth);
            }
            return;
        default:
            emit(program.is(Form::Skip) || program.is(Form::Assertion) ? Kind::Skip : Kind::Abort,
                 program, depth);
        }
    }

    void assignment(const Program& program, const Scope& scope, std::size_t depth) {
        std::vector<Target> targets;
        std::vector<Target> wholes;
        logic::Terms values = program.values();
        for (std::size_t i = 0; i < values.size(); ++i) {
            const Term term = program.targets()[i];
            const Term variable = variable_of(term);
            const bool is_alone = program.is(Form::Assignment) &&
                                  std::ranges::count(program.targets(), variable, variable_of) == 1;
            targets.push_back(is_alone ? in_place(term, values[i], scope)
                                       : target(term, scope.domain_of(term), scope));
            if (lies_in_subset(targets.back().term, scope)) {
                wholes.push_back(target(variable, scope.domain_of(variable), scope));
            }
        }
        std::vector<Expression> compiled = expressions(values, scope);
        Instruction& assign =
            emit(program.is(Form::Choice) ? Kind::Choose : Kind::Assign, program, depth);
        assign.targets = std::move(targets);
        assign.expressions = std::move(compiled);
        assign.wholes = std::move(wholes);
        assign.is_simple_store = is_simple_store(assign);
    }

    /// Turns `m := m[k := v]` into `m[k] := v`, and `s := s ++ t` or `s := s union t` into adding
    /// `t`, so that the old value is neither copied nor checked again.
    Target in_place(Term term, Term& value, const Scope& scope) {
        if (logic::is(value, DataOp::Update) && value[0] == term) {
            term = logic::make(DataOp::Lookup, {term, value[1]});
            value = value[2];
        }
        const logic::Domain domain = scope.domain_of(term);
        Target result = target(term, domain, scope);
        const std::optional<Term> added = added_to(term, value);
        if (added && !domain.length() && !domain.predicate()) {
            read(variable_of(term));
            result.is_appended_to = true;
            result.key.reset();
            value = *added;
        }
        return result;
    }

    void guarded(const Program& program, const Scope& scope, std::size_t depth) {
        const std::size_t head = here();
        const bool is_loop = program.is(Form::Iteration);
        std::vector<Expression> guards = expressions(program.guards(), scope);
        emit(Kind::Branch, program, depth).expressions = std::move(guards);
        std::vector<std::size_t> jumps;
        for (const Program& body : program.parts()) {
            at(head).bodies.push_back(here());
            statement(body, scope, depth + 1);
            jumps.push_back(here());
            emit(Kind::Jump, program, depth);
        }
        for (const std::size_t jump : jumps) {
            at(jump).target = is_loop ? head : here();
        }
        at(head).is_loop = is_loop;
        at(head).target = here();
    }

    void procedure(const Program& program, const Scope& scope, std::size_t depth) {
        const std::size_t bypass = here();
        const Scope inner = scope.inside(program, 0);
        emit(Kind::Jump, program, depth);
        for (const Parameter& parameter : program.parameters()) {
            locals_.insert(slot(parameter.name()));
        }
        procedures_[program.procedure().get()] = {here(), inner, reached_by(program, scope)};
        statement(program.body(), inner, 0);
        emit(Kind::Return, program, 0);
        at(bypass).target = here();
        statement(program.main(), scope.inside(program, 1), depth);
    }

    /// The variables from outside that the block's procedure may read or change.
    logic::Terms reached_by(const Program& block, const Scope& scope) {
        const Program alone = block.with_part(1, Program());
        logic::Terms names = free_names(alone);
        for (const std::string& name : free_procedures(alone)) {
            for (const Term outer : procedures_.at(scope.find(name)->procedure.get()).reached) {
                if (!is_among(outer, names)) {
                    names.push_back(outer);
                }
            }
        }
        return names;
    }

    /// A large value then goes in and out without being copied, or checked against the same type.
    void lend(Local& local, Term actual, const Procedure& callee, const Scope& scope) {
        local.is_lent = !is_among(actual, procedures_.at(&callee).reached);
        const logic::Domain domain = scope.domain_of(actual);
        if (domain == local.self.constraint.domain && !domain.length() &&
            terms_of(domain).empty()) {
            local.self.constraint = local.result->constraint =
                constraint(logic::Domain(domain.type()), scope);
        }
    }

    /// All three save some names, run a body and restore them.
    void block(const Program& program, const Scope& scope, std::size_t depth) {
        const Procedure* callee =
            program.is(Form::Call) ? scope.find(program.name())->procedure.get() : nullptr;
        const Scope inner =
            callee != nullptr ? procedures_.at(callee).scope : scope.inside(program, 0);
        const Declarations declarations =
            callee != nullptr ? declarations_of(callee->parameters) : declared_for(program, 0);
        const Parameters none;
        const Parameters& parameters = callee != nullptr            ? callee->parameters
                                       : program.is(Form::VarBlock) ? none
                                                                    : program.parameters();
        std::vector<Local> locals;
        for (const logic::Declaration& declared : declarations) {
            locals.push_back({target(declared.name, declared.domain, inner)});
            if (locals.size() <= parameters.size() && parameters[locals.size() - 1].is_input()) {
                locals.back().argument = expression(program.arguments()[locals.size() - 1], scope);
            }
        }
        const std::size_t enter = here();
        emit(Kind::Enter, program, depth);
        for (const Local& local : locals) {
            locals_.insert(local.self.slot);
        }
        if (callee != nullptr) {
            emit(Kind::Call, program, depth).target = procedures_.at(callee).entry;
        } else {
            statement(program.body(), inner, depth + 1);
        }
        for (std::size_t i = 0; i < parameters.size(); ++i) {
            if (parameters[i].is_output()) {
                const Term actual = program.arguments()[i];
                locals[i].result = target(actual, scope.domain_of(actual), scope);
                read(parameters[i].name());
                if (callee != nullptr && parameters[i].is_input()) {
                    lend(locals[i], actual, *callee, scope);
                }
            }
        }
        emit(Kind::Leave, program, depth).target = enter;
        at(enter).locals = std::move(locals);
    }

    Target target(Term term, const logic::Domain& domain, const Scope& scope) {
        Target result{term, slot(variable_of(term))};
        for (const Term part : path_to(term)) {
            if (is_indexed(part)) {
                result.indices.push_back(expression(part[1], scope));
                result.path.push_back(
                    {part.is(Op::Select) ? Descent::Kind::Element : Descent::Kind::Entry, part});
            } else {
                const auto [constructor, field] = position_of_field(part);
                result.path.push_back({Descent::Kind::Field, part, constructor, field});
            }
            read(variable_of(term));
        }
        result.constraint = constraint(domain, scope);
        if (logic::is(term, DataOp::Lookup)) {
            result.key = constraint(scope.domain_of(term[0]).parts().at(0), scope);
        }
        return result;
    }

    Constraint constraint(const logic::Domain& domain, const Scope& scope) {
        Constraint result{domain};
        const logic::Domain* level = &domain;
        for (; level->type().is(logic::TypeKind::Array); level = &level->element()) {
            result.lengths.emplace_back();
            if (level->length()) {
                result.lengths.back() = expression(*level->length(), scope);
            }
        }
        result.is_natural = level->is_natural();
        if (!is_plain(domain)) {
            result.subject = logic::fresh_variable("value", domain.type());
            result.membership = domain.contains(result.subject);
            logic::Terms names = logic::free_names(result.membership);
            std::erase(names, result.subject);
            result.names = expressions(names, scope);
        }
        return result;
    }

    std::vector<Expression> expressions(std::span<const Term> terms, const Scope& scope) {
        std::vector<Expression> compiled;
        for (const Term term : terms) {
            compiled.push_back(expression(term, scope));
        }
        return compiled;
    }

    Expression expression(Term term, const Scope& scope) {
        Expression result{Expression::Kind::Literal, term};
        if (term.is(Op::Numeral)) {
            result.literal = logic::Value::of_number(term.number());
        } else if (term.is(Op::True) || term.is(Op::False)) {
            result.literal = logic::Value::of_bool(term.is(Op::True));
        } else if (term.is_name()) {
            result.kind = Expression::Kind::Load;
            result.slot = read(term);
        } else if (is_compiled(term.op())) {
            result.kind = Expression::Kind::Operator;
            result.operands = expressions(term.children(), scope);
        } else {
            result.kind = Expression::Kind::Evaluated;
            result.duties = definedness({&term, 1}, scope);
            std::erase_if(result.duties,
                          [&](const Duty& duty) { return !is_exact(duty, {&term, 1}); });
            const logic::Terms terms{term, all_of(result.duties)};
            result.operands = expressions(logic::free_names(terms), scope);
        }
        return result;
    }

    Slot slot(Term name) { return slots_.emplace(name, slots_.size()).first->second; }

    Slot read(Term name) {
        const Slot found = slot(name);
        if (std::count(read_.begin(), read_.end(), found) == 0) {
            read_.push_back(found);
        }
        return found;
    }

    /// The new instruction reads all that was compiled since the last.
    Instruction& emit(Kind kind, const Program& source, std::size_t depth) {
        listing_.instructions.push_back({kind, source, depth});
        listing_.instructions.back().statement = current_;
        listing_.instructions.back().reads.swap(read_);
        return listing_.instructions.back();
    }

    [[nodiscard]] std::size_t here() const { return listing_.instructions.size(); }
    Instruction& at(std::size_t position) { return listing_.instructions[position]; }

    struct Callee {
        std::size_t entry = 0;
        Scope scope;
        logic::Terms reached;
    };
    Listing listing_;
    std::unordered_map<Term, Slot> slots_;
    std::unordered_map<const Procedure*, Callee> procedures_;
    std::unordered_set<Slot> locals_;
    std::vector<Slot> read_;
    std::size_t numbered_ = 0;
    std::size_t current_ = 0; // the statement being compiled
};

} // namespace

bool is_numbered(const Program& statement) {
    return !statement.is(Form::Sequence) && !statement.is(Form::Skip);
}

Listing compile(const Program& program, const Scope& scope) {
    return Compiler().finish(without_hiding(program, scope), scope);
}

} // namespace uriel::engine::semantics
