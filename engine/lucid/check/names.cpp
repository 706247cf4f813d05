#include "engine/lucid/check/draft.hpp"
#include "engine/syntax/data_notation.hpp"
#include "engine/syntax/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

namespace uriel::engine::lucid {
namespace {

using logic::Op;
using syntax::Error;
using syntax::Kind;
using syntax::Node;
using syntax::Space;
using Operands = std::vector<std::size_t>;

const std::map<std::string_view, Form> other_operators = {
    {"&", Form::And},   {"or", Form::Or},       {"fby", Form::Fby},   {"asa", Form::Asa},
    {"not", Form::Not}, {"first", Form::First}, {"next", Form::Next}, {"hitherto", Form::Hitherto}};

bool is_operator_word(const std::string& word) {
    return other_operators.contains(word) || word == "latest" || word == "eq" ||
           word == "undefined";
}

[[noreturn]] void refuse_data(const Node& node) {
    throw Error(node.place,
                "Lucid takes numbers, truth values, declared types, arrays and bags: it has no "
                "sets, maps, tuples, characters, datatypes or subset types, no operator on "
                "sequences, and no function that is generic, mutual or without a body");
}

bool is_plain(logic::Type type) {
    const bool holds = type.is(logic::TypeKind::Array) || type.is(logic::TypeKind::Bag);
    return holds ? is_plain(type.element()) : type.is_scalar();
}

bool is_plain(const logic::Domain& domain) {
    return is_plain(domain.type()) && !domain.predicate() &&
           std::ranges::all_of(domain.parts(),
                               [](const logic::Domain& part) { return is_plain(part); });
}

bool has_plain_operators(logic::Term term) {
    return !logic::any_subterm(term, [](logic::Term part) {
        return part.is(Op::Data) || part.is(Op::SeqOf) || !is_plain(part.type());
    });
}

bool has_plain_text(const logic::Function* function) {
    return function->has_body && function->group.empty() &&
           function->origin().type_parameters.empty() && is_plain(function->result) &&
           has_plain_operators(function->body) &&
           std::ranges::all_of(function->parameters, [](const logic::Declaration& each) {
               return is_plain(each.domain);
           });
}

bool is_plain(logic::Term term) {
    return has_plain_operators(term) &&
           std::ranges::all_of(logic::functions_reached(logic::Terms{term}), has_plain_text);
}

class Resolver {
public:
    Resolver(const Source& source, const syntax::Environment& environment)
        : source_(source), known_(environment.names), elaborator_(environment.elaborator()) {
        draft_.outer = source.outer;
    }

    Draft resolve() {
        for (const Statement& statement : source_.statements) {
            draft_.statements.push_back({.written = &statement, .loop = statement.loop});
            if (statement.is_equation()) {
                add_equation(statement);
            }
        }
        for (Name& name : draft_.names) {
            pair_equations(name);
        }
        for (const Node& declarations : source_.declarations) {
            declare_inputs(declarations);
        }
        for (; statement_ < draft_.statements.size(); ++statement_) {
            const Statement& statement = source_.statements[statement_];
            draft_.statements[statement_].term = term(statement.term);
            if (statement.variant.present()) {
                draft_.statements[statement_].variant = term(statement.variant);
            }
        }
        return std::move(draft_);
    }

private:
    std::size_t name_of(const Node& name) {
        if (is_operator_word(name.text)) {
            throw Error(name.place,
                        fmt::format("`{}` is a word of Lucid, not a variable", name.text));
        }
        const auto [entry, is_new] = names_.try_emplace(name.text, draft_.names.size());
        if (is_new) {
            draft_.names.push_back({.spelling = name.text, .place = name.place});
        }
        return entry->second;
    }

    void add_equation(const Statement& equation) {
        if (equation.name.text == "input") {
            throw Error(equation.name.place,
                        "`input` is given from outside: no equation defines it");
        }
        const std::size_t defined = name_of(equation.name);
        const auto iterates = [](Keyword keyword) {
            return keyword == Keyword::First || keyword == Keyword::Next;
        };
        for (const std::size_t index : draft_.names[defined].equations) {
            const Statement& earlier = source_.statements[index];
            if (!iterates(earlier.keyword) || !iterates(equation.keyword) ||
                earlier.keyword == equation.keyword) {
                throw Error(equation.name.place,
                            fmt::format("`{}` is already defined at line {}: a variable has one "
                                        "equation, or one `first` and one `next`",
                                        equation.name.text, earlier.place.line));
            }
        }
        draft_.names[defined].equations.push_back(draft_.statements.size() - 1);
        draft_.statements.back().defines = defined;
    }

    void pair_equations(Name& name) const {
        const Keyword keyword = source_.statements[name.equations[0]].keyword;
        if (name.equations.size() == 2 && keyword == Keyword::Next) {
            std::swap(name.equations[0], name.equations[1]);
        }
        if (name.equations.size() == 1 && (keyword == Keyword::First || keyword == Keyword::Next)) {
            const bool has_first = keyword == Keyword::First;
            throw Error(name.place, fmt::format("`{0}` has a `{1}` equation but no `{2} {0} = ...`",
                                                name.spelling, has_first ? "first" : "next",
                                                has_first ? "next" : "first"));
        }
    }

    logic::Domain domain_of(const Node& type) {
        logic::Domain domain = elaborator_.domain(type);
        if (!is_plain(domain)) {
            refuse_data(type);
        }
        return domain;
    }

    void declare_inputs(const Node& declarations) {
        for (const Node& group : declarations.children) {
            const logic::Domain domain = domain_of(group[1]);
            for (const Node& spelled : group[0].children) {
                Name& name = draft_.names[name_of(spelled)];
                if (name.declared || !name.is_input()) {
                    throw Error(spelled.place,
                                fmt::format("`{}` {}", spelled.text,
                                            name.declared ? "is already declared"
                                                          : "has an equation, which gives its "
                                                            "type: `var` is for inputs"));
                }
                name.declared = domain;
            }
        }
    }

    std::size_t add(const Node& written, Occurrence occurrence) {
        occurrence.written = &written;
        occurrence.statement = statement_;
        occurrence.latests = latests_;
        draft_.occurrences.push_back(std::move(occurrence));
        return draft_.occurrences.size() - 1;
    }

    std::size_t add(const Node& written, Form form, Operands operands, Op op = Op::True) {
        return add(written, {.form = form, .op = op, .operands = std::move(operands)});
    }

    std::size_t value(const Node& written, logic::Term constant) {
        if (!is_plain(constant)) {
            refuse_data(written);
        }
        return add(written, {.term = constant});
    }

    [[nodiscard]] bool in_equation() const { return source_.statements[statement_].is_equation(); }

    Operands children(const Node& node) {
        Operands operands;
        for (const Node& child : node.children) {
            operands.push_back(term(child));
        }
        return operands;
    }

    std::size_t term(const Node& node) {
        if (syntax::is_data(node) || node.is(Kind::Binder, "set") || node.is(Kind::Binder, "seq")) {
            refuse_data(node);
        }
        switch (node.kind) {
        case Kind::Name: return name(node);
        case Kind::Numeral: return value(node, elaborator_.term(node));
        case Kind::Apply: return call(node);
        case Kind::Unary: return unary(node);
        case Kind::Binary: {
            const Operands operands = children(node);
            return binary(node, node.text, operands[0], operands[1]);
        }
        case Kind::Chain: return chain(node);
        case Kind::If: return add(node, Form::If, children(node));
        case Kind::Index: return add(node, Form::Strict, children(node), Op::Select);
        case Kind::Store: return add(node, Form::Strict, children(node), Op::Store);
        case Kind::Bag: return add(node, Form::Strict, children(node), Op::BagLiteral);
        case Kind::Binder: return binder(node);
        default: throw Error(node.place, "a Lucid program has no substitutions");
        }
    }

    /// A variable of the program hides a constant of the file, and what is neither is an input.
    std::size_t name(const Node& node) {
        const auto bound = std::find_if(bound_.rbegin(), bound_.rend(),
                                        [&](logic::Term name) { return name.name() == node.text; });
        if (bound != bound_.rend()) {
            return value(node, *bound);
        }
        if (node.text == "undefined") {
            return add(node, Form::Undefined, {});
        }
        const bool is_literal = node.text == "true" || node.text == "false";
        if (is_literal || (!names_.contains(node.text) && is_constant(node.text))) {
            return value(node, elaborator_.term(node));
        }
        return add(node, {.form = Form::Variable, .name = name_of(node)});
    }

    [[nodiscard]] const logic::Function* function(const std::string& spelling) const {
        const syntax::Symbol* symbol = known_.find(Space::Function, spelling);
        if (symbol != nullptr && symbol->as<syntax::Undetermined>() != nullptr) {
            throw syntax::Undetermined();
        }
        const auto* found = symbol != nullptr ? symbol->as<const logic::Function*>() : nullptr;
        return found != nullptr ? *found : nullptr;
    }

    [[nodiscard]] bool is_constant(const std::string& spelling) const {
        const logic::Function* called = function(spelling);
        const syntax::Symbol* symbol = known_.find(Space::Function, spelling);
        return known_.find(Space::Value, spelling) != nullptr ||
               (symbol != nullptr && called == nullptr) ||
               (called != nullptr && called->parameters.empty());
    }

    std::size_t call(const Node& node) {
        if (const logic::Function* called = function(node.text)) {
            if (!has_plain_text(called) || !is_plain(called->body)) {
                refuse_data(node);
            }
            return add(node, {.form = Form::Strict,
                              .op = Op::Apply,
                              .operands = children(node),
                              .function = called});
        }
        const std::optional<Op> built_in = syntax::built_in_function(node.text);
        if (!built_in && (syntax::is_data_function(node.text) ||
                          known_.find(Space::Function, node.text) != nullptr)) {
            refuse_data(node);
        }
        if (!built_in) {
            throw Error(node.place,
                        syntax::unknown("function", node.text, known_.all(Space::Function)));
        }
        const Op op = *built_in;
        const bool takes_two = op == Op::Min || op == Op::Max;
        if (takes_two ? node.children.size() < 2 : node.children.size() != 1) {
            throw Error(node.place, fmt::format("`{}` takes {}", node.text,
                                                takes_two ? "two arguments" : "one argument"));
        }
        const Operands operands = children(node);
        std::size_t result = takes_two ? operands[0] : add(node, Form::Strict, operands, op);
        for (std::size_t i = 1; i < operands.size(); ++i) {
            result = add(node, Form::Strict, {result, operands[i]}, op);
        }
        return result;
    }

    std::size_t unary(const Node& node) {
        if (node.text == "-") {
            return node[0].is(Kind::Numeral) ? value(node, elaborator_.term(node))
                                             : add(node, Form::Strict, children(node), Op::Neg);
        }
        if (node.text == "latest") {
            ++latests_;
            Operands frozen = children(node);
            --latests_;
            return add(node, Form::Latest, std::move(frozen));
        }
        const std::size_t operand = term(node[0]);
        if (node.text == "eventually") {
            return add(node, Form::Asa, {value(node, logic::boolean(true)), operand});
        }
        if (node.text == "firsttime") {
            const std::size_t never = add(node, Form::Hitherto, {add(node, Form::Not, {operand})});
            return add(node, Form::And, {operand, never});
        }
        return add(node, other_operators.at(node.text), {operand});
    }

    /// Identity and implication are not computable, so an equation has only the strict equality.
    std::size_t binary(const Node& node, const std::string& op, std::size_t a, std::size_t b) {
        if (syntax::data_infix(op)) {
            refuse_data(node);
        }
        if (op == "=" || op == "/=") {
            const std::size_t equal = in_equation() ? add(node, Form::Strict, {a, b}, Op::Eq)
                                                    : add(node, Form::Same, {a, b});
            return op == "=" ? equal : add(node, Form::Not, {equal});
        }
        if ((op == "=>" || op == "<=>") && in_equation()) {
            throw Error(node.place,
                        fmt::format("`{}` tells undefined from true, which no program can: in an "
                                    "equation write `{}`",
                                    op, op == "=>" ? "not p or q" : "p eq q"));
        }
        if (op == "=>" || op == "<=>") {
            const std::size_t forth = add(node, Form::Implies, {a, b});
            return op == "=>" ? forth
                              : add(node, Form::And, {forth, add(node, Form::Implies, {b, a})});
        }
        if (const auto other = other_operators.find(op); other != other_operators.end()) {
            return add(node, other->second, {a, b});
        }
        return add(node, Form::Strict, {a, b},
                   op == "eq" ? Op::Eq : syntax::operator_of({Kind::Name, op, {}, node.place}));
    }

    std::size_t chain(const Node& node) {
        std::optional<std::size_t> all;
        std::size_t left = term(node[0]);
        for (std::size_t i = 1; i < node.children.size(); i += 2) {
            const std::size_t right = term(node[i + 1]);
            const std::size_t link = binary(node, node[i].text, left, right);
            all = all ? add(node, Form::And, {*all, link}) : link;
            left = right;
        }
        return *all;
    }

    std::size_t binder(const Node& node) {
        if (in_equation()) {
            throw Error(node.place, "an equation has no quantifier or fold: compute the value "
                                    "with a loop, or call a function");
        }
        logic::Terms binds;
        Operands limits;
        for (const Node& group : node[0].children) {
            const logic::Domain domain = domain_of(group[1]);
            for (const Node& spelled : group[0].children) {
                const auto is_same = [&](logic::Term name) { return name.name() == spelled.text; };
                if (std::any_of(binds.begin(), binds.end(), is_same)) {
                    throw Error(spelled.place, fmt::format("`{}` is bound twice", spelled.text));
                }
                binds.push_back(logic::variable(spelled.text, domain.type()));
                if (!domain.contains(binds.back()).is(Op::True)) {
                    limits.push_back(add(spelled, {.form = Form::Strict,
                                                   .operands = {value(spelled, binds.back())},
                                                   .domain = domain}));
                }
            }
        }
        bound_.insert(bound_.end(), binds.begin(), binds.end());
        std::size_t range = node[1].present() ? term(node[1]) : value(node, logic::boolean(true));
        for (const std::size_t limit : limits) {
            range = add(node, Form::And, {limit, range});
        }
        const std::size_t body = node[2].present() ? term(node[2]) : value(node, logic::numeral(1));
        bound_.resize(bound_.size() - binds.size());
        return add(node, {.form = Form::Binder,
                          .op = syntax::operator_of(node),
                          .operands = {range, body},
                          .binds = std::move(binds)});
    }

    const Source& source_;
    const syntax::Names& known_;
    syntax::Elaborator elaborator_;
    Draft draft_;
    std::map<std::string, std::size_t> names_;
    logic::Terms bound_;
    std::size_t statement_ = 0;
    std::size_t latests_ = 0;
};

} // namespace

Draft resolve_names(const Source& source, const syntax::Environment& environment) {
    return Resolver(source, environment).resolve();
}

} // namespace uriel::engine::lucid
