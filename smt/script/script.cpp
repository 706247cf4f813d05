#include "smt/script/script.hpp"

#include "logic/data/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/operator_table.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include <fmt/format.h>

namespace uriel::smt {
namespace {

using namespace logic;

std::string literal(const Number& value, bool real) {
    if (value.sign() < 0) {
        return "(- " + literal(-value, real) + ")";
    }
    if (!value.is_integer()) {
        return fmt::format("(/ {}.0 {}.0)", value.numerator().to_string(),
                           value.denominator().to_string());
    }
    return value.to_string() + (real ? ".0" : "");
}

/// The operators that are short for others.
std::optional<Term> spelled_out(Term term) {
    constexpr std::int64_t longest_product = 8;
    if (row_of(term.op()).smt.kind != SmtForm::Expanded) {
        return std::nullopt;
    }
    switch (term.op()) {
    case Op::Min: return ite(at_most(term[0], term[1]), term[0], term[1]);
    case Op::Max: return ite(at_most(term[0], term[1]), term[1], term[0]);
    case Op::Abs: return ite(at_most(numeral(0), term[0]), term[0], make(Op::Neg, {term[0]}));
    case Op::Trigger: return term[0];
    case Op::Power:
        if (term[1].is(Op::Numeral) && term[1].number() >= 0 &&
            term[1].number() <= longest_product) {
            Term product = term[1].number().is_zero() ? coerce(numeral(1), term.type()) : term[0];
            for (Number factors = 1; factors < term[1].number(); factors = factors + 1) {
                product = times(product, term[0]);
            }
            return product;
        }
        return std::nullopt;
    default: throw std::logic_error("an operator that is short for others has no expansion");
    }
}

/// Under names that need only their sort's name after them. None is the user's own.
struct Constructor {
    std::string name;
    std::vector<std::pair<std::string, Type>> fields;
};

std::vector<Constructor> constructors_of(Type type) {
    if (type.is(TypeKind::Pair)) {
        return {{"pair", {{"first", type.parts()[0]}, {"second", type.parts()[1]}}}};
    }
    std::vector<Constructor> all;
    for (std::size_t which = 0; which < type.datatype().constructors.size(); ++which) {
        all.push_back({fmt::format("make{}", which)});
        for (const Type field : field_types(type, which)) {
            all.back().fields.emplace_back(
                fmt::format("field{}_{}", which, all.back().fields.size()), field);
        }
    }
    return all;
}

class Writer {
public:
    explicit Writer(const Query& query) {
        for (const Terms* terms : {&query.assertions, &query.tracked, &query.probes}) {
            for (const Term term : *terms) {
                count_uses(term);
            }
        }
    }

    void command(std::string_view before, Term term, std::string_view after) {
        std::string line(before);
        write(term, line);
        text_ += line;
        text_ += after;
    }

    void declare(const std::string& name, Type type) {
        const std::string result = sort(type);
        text_ += fmt::format("(declare-const {} {})\n", name, result);
    }

    std::string take() { return std::move(text_); }

private:
    void count_uses(Term term) {
        constexpr std::uint32_t worth_naming = 5;
        if (term.size() < worth_naming || ++uses_[term] > 1) {
            return;
        }
        const std::optional<Term> longer = spelled_out(term);
        for (const Term child :
             longer && !term.is(Op::Trigger) ? std::span(&*longer, 1) : term.children()) {
            count_uses(child);
        }
    }

    std::string sort(Type type) {
        if (type.is(TypeKind::Bool) || type.is_numeric()) {
            return type.is(TypeKind::Bool) ? "Bool" : (type.is(TypeKind::Int) ? "Int" : "Real");
        }
        if (const auto known = sorts_.find(type); known != sorts_.end()) {
            return known->second;
        }
        if (std::vector<Type> group;
            gather_datatypes(type, group),
            std::ranges::any_of(group, [](Type each) { return each.is(TypeKind::Data); })) {
            declare_datatypes(group);
            return sorts_.at(type);
        }
        const bool pair = type.is(TypeKind::Pair);
        const std::string first = pair ? sort(type.parts()[0]) : "";
        const std::string second = pair ? sort(type.parts()[1]) : "";
        std::string name = fmt::format("S{}", sorts_.size());
        text_ += pair ? fmt::format("(declare-datatypes (({0} 0)) (((pair{0} (first{0} {1}) "
                                    "(second{0} {2})))))\n",
                                    name, first, second)
                      : fmt::format("(declare-sort {} 0)\n", name);
        sorts_.emplace(type, name);
        return name;
    }

    /// The undeclared pairs and datatypes that the type is made of, which may hold each other. A
    /// collection is a sort of its own, whatever it holds.
    void gather_datatypes(Type type, std::vector<Type>& group) const {
        if ((!type.is(TypeKind::Pair) && !type.is(TypeKind::Data)) || sorts_.contains(type) ||
            std::ranges::count(group, type) > 0) {
            return;
        }
        group.push_back(type);
        for (const Constructor& constructor : constructors_of(type)) {
            for (const auto& field : constructor.fields) {
                gather_datatypes(field.second, group);
            }
        }
    }

    void declare_datatypes(const std::vector<Type>& group) {
        std::string names;
        for (const Type type : group) {
            names += fmt::format(
                "({} 0)", sorts_.emplace(type, fmt::format("S{}", sorts_.size())).first->second);
        }
        std::string bodies;
        for (const Type type : group) {
            const std::string name = sorts_.at(type);
            bodies += '(';
            for (const Constructor& constructor : constructors_of(type)) {
                bodies += "(" + constructor.name + name;
                for (const auto& [selector, field] : constructor.fields) {
                    bodies += fmt::format(" ({}{} {})", selector, name, sort(field));
                }
                bodies += ')';
            }
            bodies += ')';
        }
        text_ += fmt::format("(declare-datatypes ({}) ({}))\n", names, bodies);
    }

    void write(Term term, std::string& out) {
        const auto uses = term.loose() == 0 ? uses_.find(term) : uses_.end();
        if (uses == uses_.end() || uses->second < 2) {
            write_in_full(term, out);
            return;
        }
        if (!shared_.contains(term)) {
            std::string body;
            write_in_full(term, body);
            const std::string result = sort(term.type());
            std::string name = fmt::format("t{}", shared_.size());
            text_ += fmt::format("(define-fun {} () {} {})\n", name, result, body);
            shared_.emplace(term, std::move(name));
        }
        out += shared_.at(term);
    }

    void write_in_full(Term term, std::string& out) {
        if (term.is(Op::Numeral) || (term.is(Op::ToReal) && term[0].is(Op::Numeral))) {
            out += literal((term.is(Op::ToReal) ? term[0] : term).number(),
                           term.type() == Type::real());
        } else if (term.is(Op::Bound)) {
            out += fmt::format("x{}", depth_ - 1 - term.index());
        } else if (term.is_quantifier()) {
            write_quantifier(term, out);
        } else if (term.is_binder()) {
            write_opaque_binder(term, out);
        } else if (const std::optional<Term> longer = spelled_out(term)) {
            write(*longer, out);
        } else if (term.is(Op::And) || term.is(Op::Or)) {
            Terms parts;
            flatten(term, parts);
            write_call(head(term), parts, out);
        } else {
            write_call(head(term), term.children(), out);
        }
    }

    void flatten(Term term, Terms& parts) {
        for (const Term child : term.children()) {
            const auto uses = uses_.find(child);
            if (child.is(term.op()) && (uses == uses_.end() || uses->second < 2)) {
                flatten(child, parts);
            } else {
                parts.push_back(child);
            }
        }
    }

    void write_call(const std::string& name, std::span<const Term> arguments, std::string& out) {
        out += arguments.empty() ? "" : "(";
        out += name;
        for (const Term argument : arguments) {
            out += ' ';
            write(argument, out);
        }
        out += arguments.empty() ? "" : ")";
    }

    void write_quantifier(Term term, std::string& out) {
        out += term.is(Op::Forall) ? "(forall (" : "(exists (";
        for (const Binding& binding : term.bindings()) {
            out += fmt::format("(x{} {})", depth_++, sort(binding.type));
        }
        out += term.body().is(Op::Trigger) ? ") (! " : ") ";
        if (term.range().is(Op::True)) {
            write(term.body(), out);
        } else {
            write_call(term.is(Op::Forall) ? "=>" : "and", term.children(), out);
        }
        for (Term hint = term.body(); hint.is(Op::Trigger); hint = hint[0]) {
            out += " :pattern ";
            write_call("", hint.children().subspan(1), out);
        }
        out += term.body().is(Op::Trigger) ? "))" : ")";
        depth_ -= static_cast<std::uint32_t>(term.bindings().size());
    }

    /// A fold or a comprehension is some function of the bound variables that it mentions.
    void write_opaque_binder(Term term, std::string& out) {
        Terms loose;
        std::unordered_set<Term> seen;
        collect_loose(term, 0, loose, seen);
        write_call(function_for(term, loose, term.type()), loose, out);
    }

    static void collect_loose(Term term, std::uint32_t depth, Terms& loose,
                              std::unordered_set<Term>& seen) {
        if (term.loose() <= depth) {
            return;
        }
        if (term.is(Op::Bound) && seen.insert(bound(term.index() - depth, term.type())).second) {
            loose.push_back(bound(term.index() - depth, term.type()));
        }
        depth += term.is_binder() ? static_cast<std::uint32_t>(term.bindings().size()) : 0;
        for (const Term child : term.children()) {
            collect_loose(child, depth, loose, seen);
        }
    }

    std::string head(Term term) {
        if (const SmtForm form = row_of(term.op()).smt; form.kind == SmtForm::Builtin) {
            return std::string(form.name);
        }
        if (term.is(Op::Pair)) {
            return "pair" + sort(term.type());
        }
        if (term.is(Op::First) || term.is(Op::Second)) {
            return (term.is(Op::First) ? "first" : "second") + sort(term[0].type());
        }
        if (is(term, DataOp::Construct) || is(term, DataOp::Is)) {
            const Type type = is(term, DataOp::Is) ? term[0].type() : term.type();
            const std::string name =
                constructors_of(type)[*type.datatype().constructor_named(term.name())].name +
                sort(type);
            return is(term, DataOp::Is) ? "(_ is " + name + ")" : name;
        }
        if (is(term, DataOp::Field)) {
            const auto [which, position] = *term[0].type().datatype().field_named(term.name());
            return constructors_of(term[0].type())[which].fields[position].first +
                   sort(term[0].type());
        }
        // Over placeholders, a term stands for its operator at these types.
        const Term key = map_children(term, [](Term child) { return bound(0, child.type()); });
        return function_for(key, term.children(), term.type());
    }

    std::string function_for(Term key, std::span<const Term> arguments, Type result) {
        if (const auto known = functions_.find(key); known != functions_.end()) {
            return known->second;
        }
        std::string signature;
        for (const Term argument : arguments) {
            signature += (signature.empty() ? "" : " ") + sort(argument.type());
        }
        const std::string range = sort(result);
        std::string name = fmt::format("{}{}", arguments.empty() ? 'c' : 'f', functions_.size());
        text_ += fmt::format("(declare-fun {} ({}) {})\n", name, signature, range);
        functions_.emplace(key, name);
        return name;
    }

    std::string text_;
    std::uint32_t depth_ = 0;
    std::unordered_map<Term, int> uses_;
    std::unordered_map<Term, std::string> shared_;
    std::unordered_map<Term, std::string> functions_;
    std::unordered_map<Type, std::string> sorts_;
};

} // namespace

Script::Script(const Query& query) : tracked(query.tracked.size()) {
    Writer writer(query);
    for (const Term assertion : query.assertions) {
        writer.command("(assert ", assertion, ")\n");
    }
    for (std::size_t position = 0; position < tracked; ++position) {
        writer.declare(tracker_name(position), Type::boolean());
        writer.command("(assert (=> " + tracker_name(position) + " ", query.tracked[position],
                       "))\n");
    }
    for (const Term probe : query.probes) {
        writer.declare(probe_name(probes.size()), probe.type());
        writer.command("(assert (= " + probe_name(probes.size()) + " ", probe, "))\n");
        probes.push_back(probe.type());
    }
    text = writer.take();
}

std::string Script::standalone() const {
    std::string file = "(set-logic ALL)\n" + text;
    for (std::size_t position = 0; position < tracked; ++position) {
        file += "(assert " + tracker_name(position) + ")\n";
    }
    return file + "(check-sat)\n";
}

std::string tracker_name(std::size_t position) {
    return "uses" + std::to_string(position);
}

std::string probe_name(std::size_t position) {
    return "probe" + std::to_string(position);
}

} // namespace uriel::smt
