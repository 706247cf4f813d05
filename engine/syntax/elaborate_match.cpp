// A `match` becomes conditionals over `is`, with selectors for the names of its patterns.
#include "engine/program/declared.hpp"
#include "engine/syntax/data_notation.hpp"
#include "engine/syntax/elaborator.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::engine::syntax {
namespace {

using logic::Term;
using logic::Type;
using logic::TypeKind;

/// Without a constructor it stands for any value.
struct Pattern {
    std::optional<std::size_t> constructor;
    std::vector<Pattern> parts;
};

std::size_t constructor_count(Type type) {
    return type.is(TypeKind::Pair) ? 1 : type.datatype().constructors.size();
}

std::vector<Type> parts_of(Type type, std::size_t constructor) {
    return type.is(TypeKind::Pair) ? type.parts() : logic::field_types(type, constructor);
}

/// Reads one case's pattern.
class PatternReader {
public:
    PatternReader(const Names& names, Bindings outer) : bindings(std::move(outer)), names_(names) {}

    Pattern read(const Node& node, Term subject) {
        const Type type = subject.type();
        const std::optional<std::size_t> constructor = constructor_of(node, type);
        if (!constructor) {
            bind(node, subject);
            return {};
        }
        const std::size_t wanted = parts_of(type, *constructor).size();
        if (node.children.size() != wanted) {
            throw Error(node.place,
                        fmt::format("{} has {} field{}, not {}",
                                    is_tuple(type) ? "this tuple" : "`" + node.text + "`", wanted,
                                    wanted == 1 ? "" : "s", node.children.size()));
        }
        if (constructor_count(type) > 1) {
            test = logic::both(test, logic::is_made_by(subject, unqualified(node.text)));
        }
        Pattern pattern{constructor};
        for (std::size_t i = 0; i < wanted; ++i) {
            const std::string field =
                is_tuple(type) ? std::to_string(i + 1)
                               : type.datatype().constructors[*constructor].fields[i].name;
            pattern.parts.push_back(read(node[i], logic::select(subject, field)));
        }
        return pattern;
    }

    Term test;
    Bindings bindings;

private:
    [[nodiscard]] std::optional<std::size_t> constructor_of(const Node& node, Type type) const {
        if (node.is(Kind::Literal, "tuple")) {
            if (!is_tuple(type)) {
                throw Error(node.place,
                            "this pattern is a tuple, but the value is " + type.to_string());
            }
            return 0;
        }
        if ((!node.is(Kind::Name) && !node.is(Kind::Apply)) || node.text == "true" ||
            node.text == "false") {
            throw Error(node.place, "a pattern is a constructor, a tuple, a name or `_`");
        }
        const std::optional<std::size_t> found =
            type.is(TypeKind::Data) ? type.datatype().constructor_named(unqualified(node.text))
                                    : std::nullopt;
        const Symbol* symbol = names_.find(Space::Function, node.text);
        if (!found &&
            (node.is(Kind::Apply) || (symbol != nullptr && symbol->as<Constructor>() != nullptr))) {
            throw Error(node.place,
                        fmt::format("`{}` is no constructor of {}", node.text, type.to_string()));
        }
        return found;
    }

    void bind(const Node& name, Term value) {
        if (name.text == "_") {
            return;
        }
        if (std::ranges::count(bound_, name.text) > 0) {
            throw Error(name.place, fmt::format("`{}` stands twice in this pattern", name.text));
        }
        bound_.emplace_back(name.text);
        bindings = bindings.with(name.text, {BoundName{value}});
    }

    const Names& names_;
    std::vector<std::string_view> bound_;
};

/// Finds values that no row of patterns matches, by Maranget's method. The last column is first.
class Coverage {
public:
    using Row = std::vector<const Pattern*>;
    using Witness = std::optional<std::vector<std::string>>;

    Witness missed(const std::vector<Row>& rows, std::vector<Type> types) {
        constexpr std::size_t max_work = 1'000'000;
        if (work_ += rows.size() + 1; work_ > max_work) {
            throw logic::LimitExceeded("a `match` has too many combinations of constructors");
        }
        if (rows.empty() || types.empty()) {
            return rows.empty() ? Witness(std::vector<std::string>(types.size(), "_"))
                                : std::nullopt;
        }
        const Type type = types.back();
        types.pop_back();
        if (std::ranges::none_of(
                rows, [](const Row& row) { return row.back()->constructor.has_value(); })) {
            Witness rest = missed(specialised(rows, 0, 0), types);
            if (rest) {
                rest->emplace_back("_");
            }
            return rest;
        }
        for (std::size_t constructor = 0; constructor < constructor_count(type); ++constructor) {
            const std::vector<Type> parts = parts_of(type, constructor);
            std::vector<Type> longer = types;
            longer.insert(longer.end(), parts.begin(), parts.end());
            if (Witness found = missed(specialised(rows, constructor, parts.size()), longer)) {
                const std::string fields =
                    fmt::format("({})", fmt::join(std::span(*found).last(parts.size()), ", "));
                found->resize(types.size());
                found->push_back(
                    (is_tuple(type) ? "" : type.datatype().constructors[constructor].name) +
                    (parts.empty() ? "" : fields));
                return found;
            }
        }
        return std::nullopt;
    }

private:
    /// The rows that take this constructor, with its fields in place of their last column.
    [[nodiscard]] std::vector<Row> specialised(const std::vector<Row>& rows,
                                               std::size_t constructor, std::size_t fields) const {
        std::vector<Row> kept;
        for (const Row& row : rows) {
            const Pattern& last = *row.back();
            if (last.constructor.value_or(constructor) != constructor) {
                continue;
            }
            kept.emplace_back(row.begin(), row.end() - 1);
            for (std::size_t i = 0; i < fields; ++i) {
                kept.back().push_back(last.constructor ? &last.parts[i] : &any_);
            }
        }
        return kept;
    }

    Pattern any_;
    std::size_t work_ = 0;
};

} // namespace

Term Elaborator::match(const Node& node, const Bindings& bindings) {
    const Term subject = evaluate(node[0], bindings);
    if (!subject.type().is(TypeKind::Data) && !subject.type().is(TypeKind::Pair)) {
        throw Error(node[0].place,
                    "`match` takes a datatype or a tuple, not " + subject.type().to_string());
    }
    std::vector<Pattern> patterns;
    std::vector<std::pair<Term, Term>> cases;
    for (std::size_t i = 1; i < node.children.size(); i += 2) {
        // A misspelt constructor is a name, which takes any value.
        if (!cases.empty() && cases.back().first.is(logic::Op::True)) {
            throw Error(node[i].place,
                        fmt::format("this case is never reached, since `{}` takes any value",
                                    to_string(node[i - 2])));
        }
        PatternReader reader(names_, bindings);
        patterns.push_back(reader.read(node[i], subject));
        cases.emplace_back(reader.test, evaluate(node[i + 1], reader.bindings));
    }
    std::vector<Coverage::Row> rows;
    rows.reserve(patterns.size());
    for (const Pattern& pattern : patterns) {
        rows.push_back({&pattern});
    }
    if (const Coverage::Witness missed = Coverage().missed(rows, {subject.type()})) {
        throw Error(node.place, fmt::format("this `match` has no case for `{}`", missed->front()));
    }
    Term result = cases.back().second;
    for (std::size_t i = cases.size() - 1; i-- > 0;) {
        try {
            result = logic::ite(cases[i].first, cases[i].second, result);
        } catch (const logic::TypeError&) {
            throw Error(node[2 * i + 2].place,
                        fmt::format("the cases of a `match` have one type, not {} and {}",
                                    cases[i].second.type().to_string(), result.type().to_string()));
        }
    }
    return result;
}

} // namespace uriel::engine::syntax
