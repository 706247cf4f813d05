// The forms of terms that belong to no theory: applications, binders, `let` and `match`.
#include "frontend/smtlib/elaborator.hpp"
#include "logic/data/operators.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <ranges>

#include <fmt/format.h>

namespace uriel::frontend::smtlib {

using logic::Op;

/// Local names, which last as long as it does.
class Elaborator::Scope {
public:
    explicit Scope(Frame& frame) : frame_(&frame) {}
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() {
        for (const std::string& name : names_) {
            Terms& values = frame_->locals[name];
            values.pop_back();
            if (values.empty()) {
                frame_->locals.erase(name);
            }
        }
    }

    void bind(const Expression& name, Term value) {
        if (name.is_word("_")) {
            return;
        }
        if (!names_.insert(name.symbol("the name of a variable")).second) {
            throw Malformed(name, fmt::format("`{}` is bound twice", name.text));
        }
        frame_->locals[name.text].push_back(value);
    }

private:
    Frame* frame_;
    std::set<std::string> names_;
};

Term Elaborator::formula(const Expression& text, const Sorts& parameters, const Sorts& arguments,
                         std::size_t horizon) {
    depth_ = 0;
    return within({parameters, arguments, horizon}, text, sorts.sort_of(logic::Type::boolean()));
}

Sort Elaborator::local_sort(const Expression& text) {
    return sorts.substitute(sort(text, frame_.parameters), frame_.parameters, frame_.arguments);
}

Term Elaborator::converted(Term term, Sort wanted, const Expression& at) {
    const logic::Type type = sorts.type_of(wanted);
    if (term.type() != type && (term.type() != logic::Type::integer() || !type.is_numeric())) {
        throw Malformed(at, fmt::format("expected a term of sort `{}`, not `{}`", wanted->text,
                                        sort_of(term)->text));
    }
    return logic::coerce(term, type);
}

Term Elaborator::fitted(const Expression& text, Sort wanted) {
    return converted(term(text, wanted), wanted, text);
}

Term Elaborator::term(const Expression& text, Sort hint) {
    using enum Expression::Kind;
    struct Deeper {
        std::size_t* depth;
        ~Deeper() { --*depth; }
    };
    // One instance of a definition may call for another, within its own brackets.
    const Deeper deeper{&depth_};
    try {
        if (++depth_ > 2 * deepest_nesting) {
            throw logic::LimitExceeded("definitions with sort parameters are nested too deeply");
        }
        switch (text.kind) {
        case Numeral: return logic::numeral(logic::Number::parse(text.text).value_or(0));
        case Decimal:
            return logic::coerce(logic::numeral(logic::Number::parse(text.text).value_or(0)),
                                 logic::Type::real());
        case Bits: throw Unhandled("bit-vectors");
        case String: throw Unhandled("strings");
        case Symbol: return application(text, {}, hint);
        case List: return compound(text, hint);
        case Keyword: break;
        }
        throw Malformed(text, fmt::format("expected a term, not `{}`", text.text));
    } catch (const logic::TypeError& error) {
        throw Malformed(text, error.what());
    } catch (const logic::LimitExceeded& limit) {
        throw Malformed(text, limit.what());
    }
}

Term Elaborator::compound(const Expression& text, Sort hint) {
    const Expression& head = text.list("a function and its arguments", 2)[0];
    if (head.is_word("let")) {
        return let(text, hint);
    }
    if (head.is_word("forall") || head.is_word("exists") ||
        (head.is_word("lambda") && function_named("lambda") == nullptr)) {
        return binder(text);
    }
    if (head.is_word("match")) {
        return match(text, hint);
    }
    if (head.is_word("!")) {
        return annotated(text, hint);
    }
    return head.is_word("_") || head.is_word("as")
               ? application(text, {}, hint)
               : application(head, Expressions(text.items).subspan(1), hint);
}

Term Elaborator::application(const Expression& head, Expressions operands, Sort hint) {
    if (head.starts_with("as")) {
        const auto& parts = head.list("`(as NAME SORT)`", 3, 3);
        const Sort wanted = local_sort(parts[2]);
        if (parts[1].is_word("const") && wanted->is(SortSymbol::Kind::Array) &&
            operands.size() == 1) {
            return constant_array(wanted, fitted(operands[0], wanted->arguments[1]));
        }
        return converted(application(parts[1], operands, wanted), wanted, head);
    }
    if (head.starts_with("_")) {
        return indexed(head, operands);
    }
    const std::string& name = head.symbol("the name of a function");
    if (const auto local = frame_.locals.find(name); local != frame_.locals.end()) {
        if (operands.empty()) {
            return local->second.back();
        }
        if (function_named(name) == nullptr) {
            throw Malformed(head, fmt::format("`{}` is a variable, and takes no arguments", name));
        }
    }
    if (FunctionSymbol* symbol = function_named(name)) {
        return call(*symbol, Sorts(symbol->parameters.size()), head, operands, hint);
    }
    // Before version 2.6, a tester was written `is-C`.
    if (const FunctionSymbol* made =
            name.starts_with("is-") ? function_named(name.substr(3)) : nullptr;
        made != nullptr && made->kind == FunctionSymbol::Kind::Constructor) {
        const auto word = [&](std::string text) {
            return Expression{Expression::Kind::Symbol, std::move(text), {}, head.offset};
        };
        return indexed({.items = {word("_"), word("is"), word(made->name)}, .offset = head.offset},
                       operands);
    }
    return built_in(head, operands, hint);
}

Term Elaborator::indexed(const Expression& head, Expressions operands) {
    const auto& parts = head.list("`(_ NAME INDEX...)`", 3);
    const std::string& name = parts[1].symbol("a name");
    if (name == "is" && parts.size() == 3) {
        const FunctionSymbol* made = function_named(parts[2].symbol("a constructor"));
        if (made == nullptr || made->kind != FunctionSymbol::Kind::Constructor) {
            throw Malformed(parts[2], fmt::format("`{}` is no constructor", parts[2].text));
        }
        FunctionSymbol tester{FunctionSymbol::Kind::Tester,
                              made->name,
                              made->parameters,
                              {made->result},
                              sorts.sort_of(logic::Type::boolean())};
        return call(tester, Sorts(made->parameters.size()), head, operands, nullptr);
    }
    if (name == "divisible" && parts.size() == 3 && operands.size() == 1) {
        const Term divisor = term(parts[2]);
        if (parts[2].kind != Expression::Kind::Numeral || divisor.number().is_zero()) {
            throw Malformed(parts[2], "expected a positive numeral");
        }
        const Term number = fitted(operands[0], sort_of(divisor));
        return logic::equal(logic::make(Op::Mod, {number, divisor}), logic::numeral(0));
    }
    // TIP gives the sorts of an instance so.
    if (FunctionSymbol* symbol = function_named(name);
        symbol != nullptr && symbol->parameters.size() == parts.size() - 2) {
        Sorts arguments;
        for (const Expression& argument : parts | std::views::drop(2)) {
            arguments.push_back(local_sort(argument));
        }
        return call(*symbol, std::move(arguments), head, operands, nullptr);
    }
    if (const std::optional<std::string> theory = unhandled_theory_of(name)) {
        throw Unhandled(*theory);
    }
    throw Malformed(parts[1], fmt::format("no function `{}` takes these indices", name));
}

bool Elaborator::needs_hint(const Expression& text) const {
    const FunctionSymbol* symbol = text.is_symbol() && !frame_.locals.contains(text.text)
                                       ? function_named(text.text)
                                       : nullptr;
    return symbol != nullptr && !symbol->parameters.empty();
}

Term Elaborator::call(FunctionSymbol& symbol, Sorts arguments, const Expression& head,
                      Expressions operands, Sort hint) {
    if (operands.size() != symbol.arguments.size()) {
        throw Malformed(head,
                        fmt::format("`{}` takes {} argument{}, not {}", symbol.name,
                                    symbol.arguments.size(),
                                    symbol.arguments.size() == 1 ? "" : "s", operands.size()));
    }
    std::vector<std::optional<Term>> read(operands.size());
    for (std::size_t position = 0; position < operands.size(); ++position) {
        if (!needs_hint(operands[position])) {
            read[position] = term(operands[position],
                                  symbol.parameters.empty() ? symbol.arguments[position] : nullptr);
        }
    }
    // An integer may stand for a real, so the other arguments have the first word.
    for (const bool integers : {false, true}) {
        for (std::size_t position = 0; position < operands.size(); ++position) {
            if (read[position] && (read[position]->type() == logic::Type::integer()) == integers) {
                SortTable::match(symbol.arguments[position], sort_of(*read[position]),
                                 symbol.parameters, arguments);
            }
        }
    }
    if (hint != nullptr) {
        SortTable::match(symbol.result, hint, symbol.parameters, arguments);
    }
    if (std::ranges::contains(arguments, nullptr)) {
        throw Malformed(head, fmt::format("the arguments do not show the sort of `{0}`: check "
                                          "them, or write `(as {0} SORT)`",
                                          symbol.name));
    }
    Terms values;
    for (std::size_t position = 0; position < operands.size(); ++position) {
        const Sort wanted =
            sorts.substitute(symbol.arguments[position], symbol.parameters, arguments);
        values.push_back(read[position] ? converted(*read[position], wanted, operands[position])
                                        : fitted(operands[position], wanted));
    }
    const logic::Type result =
        sorts.type_of(sorts.substitute(symbol.result, symbol.parameters, arguments));
    switch (symbol.kind) {
    case FunctionSymbol::Kind::Constructor:
        return logic::construct(result, label_of(symbol.name), values);
    case FunctionSymbol::Kind::Selector: return logic::select(values[0], label_of(symbol.name));
    case FunctionSymbol::Kind::Tester: return logic::is_made_by(values[0], label_of(symbol.name));
    default: break;
    }
    const Term generic = instance(symbol, arguments);
    return values.empty() ? generic : logic::apply(generic.function(), values);
}

Term Elaborator::let(const Expression& text, Sort hint) {
    const auto& parts = text.list("`(let (BINDING...) TERM)`", 3, 3);
    Terms values;
    for (const Expression& binding : parts[1].list("a list of bindings", 1)) {
        values.push_back(term(binding.list("`(NAME TERM)`", 2, 2)[1]));
    }
    Scope scope(frame_);
    for (std::size_t position = 0; position < values.size(); ++position) {
        scope.bind(parts[1].items[position].items[0], values[position]);
    }
    return term(parts[2], hint);
}

Term Elaborator::binder(const Expression& text) {
    const auto& parts = text.list("a list of variables, and then one term", 3, 3);
    Scope scope(frame_);
    Terms names;
    for (const Expression& declaration : parts[1].list("a list of variables", 1)) {
        const auto& halves = declaration.list("`(NAME SORT)`", 2, 2);
        names.push_back(
            logic::fresh_variable(halves[0].text, sorts.type_of(local_sort(halves[1]))));
        scope.bind(halves[0], names.back());
    }
    if (parts[0].is_word("lambda")) {
        return closure(names, term(parts[2]));
    }
    const Term body = fitted(parts[2], sorts.sort_of(logic::Type::boolean()));
    return parts[0].is_word("forall") ? logic::forall(names, body) : logic::exists(names, body);
}

// Patterns and other attributes are hints, and change no meaning.
Term Elaborator::annotated(const Expression& text, Sort hint) {
    const auto& parts = text.list("`(! TERM ATTRIBUTE...)`", 3);
    const Term value = term(parts[1], hint);
    for (std::size_t position = 2; position < parts.size(); ++position) {
        const Expression& key = parts[position];
        if (key.kind != Expression::Kind::Keyword) {
            throw Malformed(key, "expected an attribute, such as `:named`");
        }
        const bool has_value =
            position + 1 < parts.size() && parts[position + 1].kind != Expression::Kind::Keyword;
        position += has_value ? 1 : 0;
        if (key.text != ":named" || !frame_.parameters.empty()) {
            continue;
        }
        if (value.contains(Op::Variable)) {
            throw Malformed(key,
                            "a term that is named cannot hold a variable that is bound outside it");
        }
        declare(parts[position], FunctionSymbol{.result = sort_of(value)}).instances[{}] = value;
    }
    return value;
}

/// When the pattern fits the value.
Term Elaborator::pattern(const Expression& text, Term value, Scope& scope) {
    const Expression& head = text.is_list() ? text.list("a pattern", 1)[0] : text;
    const SortSymbol& datatype = *sort_of(value)->head;
    const auto made = std::ranges::find(datatype.constructors, head.symbol("a pattern"),
                                        &SortSymbol::Constructor::name);
    if (made == datatype.constructors.end()) {
        const FunctionSymbol* other = function_named(head.text);
        if (text.is_list() ||
            (other != nullptr && other->kind == FunctionSymbol::Kind::Constructor)) {
            throw Malformed(
                head, fmt::format("`{}` is no constructor of `{}`", head.text, datatype.name));
        }
        scope.bind(head, value);
        return logic::boolean(true);
    }
    if (made->fields.size() != (text.is_list() ? text.items.size() - 1 : 0)) {
        throw Malformed(text, fmt::format("`{}` has {} field{}", made->name, made->fields.size(),
                                          made->fields.size() == 1 ? "" : "s"));
    }
    for (std::size_t field = 0; field < made->fields.size(); ++field) {
        scope.bind(text.items[field + 1],
                   logic::select(value, label_of(made->fields[field].first)));
    }
    return logic::is_made_by(value, label_of(made->name));
}

Term Elaborator::match(const Expression& text, Sort hint) {
    const auto& parts = text.list("`(match TERM (CASE...))`", 3);
    const Term value = term(parts[1]);
    if (!sort_of(value)->is(SortSymbol::Kind::Data)) {
        throw Malformed(parts[1],
                        fmt::format("`match` takes a datatype, not `{}`", sort_of(value)->text));
    }
    // TIP once wrote `(match x (case PATTERN TERM)...)`.
    const std::size_t skipped = parts[2].starts_with("case") ? 1 : 0;
    const Expressions cases =
        skipped == 1 ? Expressions(parts).subspan(2)
                     : Expressions(text.list("`(match TERM (CASE...))`", 3, 3)[2].list("cases", 1));
    std::vector<std::pair<Term, Term>> branches;
    std::optional<Term> by_default;
    std::set<Term> covered;
    for (const Expression& each : cases) {
        const auto& halves = each.list("`(PATTERN TERM)`", skipped + 2, skipped + 2);
        Scope scope(frame_);
        const Term fits = pattern(halves[skipped], value, scope);
        const Term result = term(halves[skipped + 1], hint);
        hint = hint != nullptr ? hint : sort_of(result);
        if (skipped == 1 && fits.is(Op::True)) { // there, the default stood first
            by_default = result;
        } else {
            branches.emplace_back(fits, result);
        }
        covered.insert(fits);
    }
    if (!covered.contains(logic::boolean(true)) &&
        covered.size() < sort_of(value)->head->constructors.size()) {
        throw Malformed(text, "the cases of this `match` do not cover every constructor");
    }
    if (by_default) {
        branches.emplace_back(logic::boolean(true), *by_default);
    }
    Term result = branches.back().second;
    for (const auto& [fits, then] : branches | std::views::reverse | std::views::drop(1)) {
        const Term either = logic::ite(fits, then, result);
        result = fits.is(Op::True) ? either[1] : either;
    }
    return result;
}

} // namespace uriel::frontend::smtlib
