// Parses Event-B into the formulas of B's theory language, which are typed and become terms in the
// same way as those of a rule file.
#include "frontend/rodin/formula_parser.hpp"

#include "engine/b/rules/typing/building.hpp"
#include "engine/b/rules/typing/inference.hpp"
#include "frontend/rodin/operators.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>
#include <array>
#include <ranges>
#include <utility>

#include <fmt/format.h>

namespace uriel::frontend::rodin {
namespace {

namespace rules = engine::b::rules;
using logic::Type;
using rules::Shape;
using Cause = BadFormula::Cause;

constexpr int deepest_nesting = 1000;

Level tighter(Level level) {
    return static_cast<Level>(std::to_underlying(level) + 1);
}

class Parser {
public:
    Parser(std::string_view text, const Declarations& declarations)
        : tokens_(tokenise(text)), declarations_(declarations) {}

    Formula whole_formula() { return ending(formula(Level::Implication)); }
    Type whole_type() { return ending(type()); }

private:
    struct Bound {
        std::string_view name;
        Formula variable;
    };

    [[nodiscard]] const Token& next() const { return tokens_[position_]; }

    bool accept(std::string_view text) {
        const bool is_there = next().text == text;
        position_ += is_there ? 1 : 0;
        return is_there;
    }

    /// A word where an operator could stand is one that a theory defines.
    [[noreturn]] void expected(std::string_view wanted) const {
        const Token& found = next();
        if (is_identifier(found) && !look_up(found.text)) {
            throw BadFormula(Cause::Theory, found.offset, std::string(found.text));
        }
        throw BadFormula(Cause::Syntax, found.offset,
                         fmt::format("expected {}, found {}", wanted,
                                     found.kind == Token::Kind::End
                                         ? "the end of the formula"
                                         : fmt::format("`{}`", found.text)));
    }

    void expect(std::string_view text) {
        if (!accept(text)) {
            expected(fmt::format("`{}`", text));
        }
    }

    template <typename Result> Result ending(Result result) const {
        if (next().kind != Token::Kind::End) {
            expected("an operator");
        }
        return result;
    }

    template <typename Read> auto nested(Read read) {
        if (++depth_ > deepest_nesting) {
            throw BadFormula(
                Cause::Syntax, next().offset,
                fmt::format("formulas may be nested {} deep at most", deepest_nesting));
        }
        auto result = read();
        --depth_;
        return result;
    }

    static bool is_identifier(const Token& token) {
        return token.kind == Token::Kind::Word && !is_keyword(token.text) &&
               !constant_named(token.text) && !level_of(token.text);
    }

    [[nodiscard]] std::optional<Formula> look_up(std::string_view name) const {
        for (const Bound& bound : std::views::reverse(scope_)) {
            if (bound.name == name) {
                return bound.variable;
            }
        }
        const std::optional<logic::Term> term = declarations_(name);
        return term ? std::optional(Formula(Shape::Name, std::string(name), *term)) : std::nullopt;
    }

    Type type() {
        Type result = nested([this] { return simple_type(); });
        for (int factors = 0; accept("×"); ++factors) {
            if (factors > deepest_nesting) {
                expected("a shorter type");
            }
            result = Type::pair(result, nested([this] { return simple_type(); }));
        }
        return accept("↔") ? Type::set(Type::pair(result, nested([this] { return type(); })))
                           : result;
    }

    Type simple_type() {
        if (const bool is_set = accept("ℙ"); is_set || next().text == "(") {
            expect("(");
            const Type inner = type();
            expect(")");
            return is_set ? Type::set(inner) : inner;
        }
        if (accept("ℤ")) {
            return Type::integer();
        }
        if (accept("BOOL")) {
            return Type::boolean();
        }
        const auto set = is_identifier(next()) ? declarations_(next().text) : std::nullopt;
        if (!set || !is(*set, logic::sets::SetOp::Universe)) {
            expected("a type");
        }
        ++position_;
        return set->type().element();
    }

    /// Takes the operators of this level and the tighter ones.
    Formula formula(Level loosest) {
        Formula left = nested([&] { return operand(loosest); });
        std::string_view last;
        for (auto level = level_of(next().text); level && *level >= loosest;
             level = level_of(next().text)) {
            const Token symbol = tokens_[position_++];
            // Other chains group to the left; readers would differ about this one.
            if (level == Level::Implication && level_of(last) == level) {
                throw BadFormula(Cause::Syntax, symbol.offset,
                                 fmt::format("`{}` after `{}` needs brackets", symbol.text, last));
            }
            last = symbol.text;
            left = *level == Level::Typing
                       ? rules::infix(left, rules::generic::of_type,
                                      {Shape::Name, "", logic::variable("", type())})
                       : infix_operation(left, symbol.text, formula(tighter(*level)));
        }
        return left;
    }

    Formula operand(Level loosest) {
        if (accept("¬")) {
            return rules::call("not", formula(Level::Negation));
        }
        if (accept("−")) {
            return rules::call("-", formula(std::max(loosest, Level::Product)));
        }
        if (const std::string_view symbol = next().text;
            accept("∀") || accept("∃") || accept("λ")) {
            return binder(symbol == "∀" ? "!" : (symbol == "∃" ? "#" : "%"));
        }
        if (const std::string_view symbol = next().text; accept("⋃") || accept("⋂")) {
            const char* keyword = symbol == "⋃" ? "UNION" : "INTER";
            return lists_variables() ? binder(keyword) : implicit_binder(keyword);
        }
        for (Formula result = primary();;) {
            if (accept("∼")) {
                result = rules::call("~", result);
            } else if (const std::string bracket(next().text); accept("(") || accept("[")) {
                result = rules::infix(result, bracket, formula(Level::Pair));
                expect(bracket == "(" ? ")" : "]");
            } else {
                return result;
            }
        }
    }

    Formula primary() {
        const Token token = next();
        if (accept("(")) {
            const Formula inner = formula(Level::Implication);
            expect(")");
            return inner;
        }
        if (accept("{")) {
            const Formula set = inside_braces();
            expect("}");
            return set;
        }
        if (is_keyword(token.text)) {
            ++position_;
            expect("(");
            const Formulas operands =
                token.text == "partition" ? list() : Formulas{formula(Level::Implication)};
            expect(")");
            return keyword_operation(token.text, operands);
        }
        const std::optional<Formula> leaf = token.kind == Token::Kind::Number
                                                ? Formula(Shape::Number, std::string(token.text))
                                            : is_identifier(token) ? look_up(token.text)
                                                                   : constant_named(token.text);
        if (!leaf) {
            expected("an operand");
        }
        ++position_;
        return *leaf;
    }

    Formulas list() {
        Formulas items{formula(Level::Pair)};
        while (accept(",")) {
            items.push_back(formula(Level::Pair));
        }
        return items;
    }

    Formula inside_braces() {
        if (next().text == "}") {
            return rules::constant("{}");
        }
        if (lists_variables()) {
            return binder(rules::generic::values);
        }
        return own_bar() ? implicit_binder(rules::generic::values)
                         : Formula(Shape::Call, "{", list());
    }

    /// Whether a dot comes before anything that could not stand in a list of typed variables.
    [[nodiscard]] bool lists_variables() const {
        static constexpr std::array parts{",", "⦂", "(", ")", "ℙ", "ℤ", "×", "↔"};
        const auto other = std::ranges::find_if(
            tokens_.begin() + static_cast<std::ptrdiff_t>(position_), tokens_.end(),
            [](const Token& token) {
                return token.kind != Token::Kind::Word && !std::ranges::contains(parts, token.text);
            });
        return other->text == "·";
    }

    /// Where the bar of `E ∣ P` stands, if one follows that belongs to no inner binder.
    [[nodiscard]] std::optional<std::size_t> own_bar() const {
        int brackets = 0;
        int binders = 0;
        for (std::size_t at = position_; at < tokens_.size() && brackets >= 0; ++at) {
            const std::string_view text = tokens_[at].text;
            brackets += text == "(" || text == "[" || text == "{" ? 1 : 0;
            brackets -= text == ")" || text == "]" || text == "}" ? 1 : 0;
            binders += brackets == 0 && (text == "λ" || text == "⋃" || text == "⋂") ? 1 : 0;
            if (brackets == 0 && text == "∣" && binders-- == 0) {
                return at;
            }
        }
        return std::nullopt;
    }

    /// One without a type gets it by inference.
    Formula bind(std::string_view name, std::optional<Type> known) {
        const Formula variable =
            known ? Formula(Shape::Name, std::string(name), logic::variable(name, *known))
                  : rules::joker(fmt::format("{}#{}", name, untyped_++));
        return scope_.emplace_back(name, variable).variable;
    }

    [[nodiscard]] bool is_bound_since(std::size_t outer, std::string_view name) const {
        return std::ranges::contains(scope_ | std::views::drop(outer), name, &Bound::name);
    }

    /// Variables with `separator` between them; for a lambda, also in brackets.
    Formula pattern(std::string_view separator, std::size_t outer) {
        Formulas parts;
        do {
            const Token token = next();
            if (separator != "," && accept("(")) {
                parts.push_back(nested([&] { return pattern(separator, outer); }));
                expect(")");
            } else if (!is_identifier(token) || is_bound_since(outer, token.text)) {
                expected("a new variable");
            } else {
                ++position_;
                parts.push_back(
                    bind(token.text, accept("⦂") ? std::optional(type()) : std::nullopt));
            }
        } while (accept(separator));
        return rules::join(parts, "|->");
    }

    Formula binder(const std::string& keyword) {
        const std::size_t outer = scope_.size();
        Formulas parts{pattern(keyword == "%" ? "↦" : ",", outer)};
        expect("·");
        parts.push_back(formula(Level::Implication));
        if (keyword != "!" && keyword != "#") {
            expect("∣");
            parts.push_back(formula(Level::Pair));
        }
        scope_.resize(outer);
        return {Shape::Binder, keyword, std::move(parts)};
    }

    /// `E ∣ P` binds every identifier of `E`, but for those in its types.
    Formula implicit_binder(const std::string& keyword) {
        const std::size_t outer = scope_.size();
        const std::size_t start = position_;
        const std::size_t bar = own_bar().value_or(start);
        Formulas variables;
        while (position_ < bar) {
            if (next().text == "·" || next().text == "∣") {
                // Its variables would be taken for those of E, and capture names in P.
                expected("no binder before the `∣` of a comprehension that lists no variables");
            }
            const Token token = tokens_[position_++];
            const std::optional<Type> known = accept("⦂") ? std::optional(type()) : std::nullopt;
            if (is_identifier(token) && !is_bound_since(outer, token.text)) {
                variables.push_back(bind(token.text, known));
            }
        }
        position_ = start;
        if (variables.empty()) {
            expected("a variable to bind");
        }
        const Formula value = formula(Level::Pair);
        expect("∣");
        const Formula predicate = formula(Level::Implication);
        scope_.resize(outer);
        return {Shape::Binder, keyword, {rules::join(variables, "|->"), predicate, value}};
    }

    std::vector<Token> tokens_;
    const Declarations& declarations_;
    std::size_t position_ = 0;
    std::vector<Bound> scope_; // innermost last
    std::size_t untyped_ = 0;
    int depth_ = 0;
};

} // namespace

logic::Term read_predicate(std::string_view text, const Declarations& declarations) {
    std::string fault = "the formula leaves a type open";
    try {
        if (const auto term = rules::inferred(Parser(text, declarations).whole_formula())) {
            return *term;
        }
    } catch (const rules::IllTyped& error) {
        fault = fmt::format("the formula is ill typed; in B's notation, {}", error.what());
    } catch (const rules::Unsupported& error) {
        fault = error.what();
    } catch (const logic::TypeError& error) {
        fault = error.what();
    } catch (const logic::LimitExceeded& limit) {
        fault = limit.what();
    }
    throw BadFormula(Cause::Syntax, 0, fault);
}

Type read_type(std::string_view text, const Declarations& declarations) {
    return Parser(text, declarations).whole_type();
}

} // namespace uriel::frontend::rodin
