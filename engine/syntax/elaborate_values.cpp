#include "engine/syntax/elaborator.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace uriel::engine::syntax {
namespace {

constexpr std::size_t max_work = 3'000'000;
constexpr std::size_t max_list = 100'000;
constexpr std::size_t short_list = 8;
constexpr std::size_t max_depth = 25'000;

Passing passing_of(std::string_view mode) {
    if (mode == "val") {
        return Passing::Value;
    }
    return mode == "res" ? Passing::Result : Passing::ValueResult;
}

} // namespace

std::optional<logic::Domain> built_in_type(std::string_view name) {
    if (name == "Z" || name == "N") {
        return name == "N" ? logic::Domain::natural() : logic::Domain(logic::Type::integer());
    }
    if (name == "R" || name == "Bool") {
        return logic::Domain(name == "R" ? logic::Type::real() : logic::Type::boolean());
    }
    return std::nullopt;
}

std::string_view describe(const Node& node) {
    if (node.is(Kind::Name)) {
        return "a name";
    }
    if (node.is(Kind::List)) {
        return "a list";
    }
    if (node.is(Kind::Sequence)) {
        return "a sequence";
    }
    if (node.is(Kind::Assignment)) {
        return "an assignment";
    }
    if (node.kind <= Kind::Bag) {
        return "a term";
    }
    if (node.kind <= Kind::Declarations) {
        return node.is(Kind::Declarations) ? "a declaration" : "a type";
    }
    return node.kind <= Kind::Parameterised || node.is(Kind::Assertion) ? "a program" : "a tactic";
}

Elaborator::Descent::Descent(Elaborator& elaborator, const Node& node) : elaborator_(elaborator) {
    if (++elaborator_.work_ > max_work || elaborator_.depth_ >= max_depth) {
        throw logic::LimitExceeded(
            fmt::format("the text at line {} expands to too large a term", node.place.line));
    }
    ++elaborator_.depth_;
}

void Elaborator::within_tactic(Choices choices, const logic::Terms* frame, Place place) {
    choices_ = std::move(choices);
    frame_ = frame;
    place_ = place;
}

void Elaborator::expose(const Declarations& declarations) {
    for (const logic::Declaration& each : declarations) {
        exposed_.push_back(each.name);
    }
}

Place Elaborator::place_of(const Value& value) const {
    if (const auto* written = value.as<Text>()) {
        return written->node->place;
    }
    const auto* name = value.as<Declared>();
    return name != nullptr ? name->place : place_;
}

/// Where an argument was written, rather than where its parameter is used.
Place Elaborator::origin(const Value& value) {
    const Value resolved = resolve(value);
    return place_of(resolved.as<Text>() != nullptr ? resolved : value);
}

void Elaborator::mismatch(const Value& value, std::string_view wanted) const {
    std::string found = "a term";
    if (const auto* written = value.as<Text>()) {
        found = describe(*written->node);
    } else if (const auto* list = value.as<Values>()) {
        found = list->empty() ? "an empty list" : fmt::format("a list of {}", list->size());
    } else if (value.as<Program>() != nullptr) {
        found = "a program";
    } else if (value.as<logic::Domain>() != nullptr) {
        found = "a type";
    } else if (value.as<Declared>() != nullptr) {
        found = "a declaration";
    }
    throw Error(place_of(value), fmt::format("expected {}, found {}", wanted, found));
}

bool Elaborator::is_list_operator(const Node& node) const {
    return (node.is(Kind::Unary) || node.is(Kind::Apply)) && node.children.size() == 1 &&
           (node.text == "head'" || node.text == "tail" || node.text == "seqToList") &&
           names_.find(Space::Function, node.text) == nullptr &&
           names_.find(Space::Procedure, node.text) == nullptr;
}

Value Elaborator::list_operator(const Node& node, const Bindings& bindings) {
    Values list = elements(text(node[0], bindings));
    used_match_ =
        used_match_ || list.size() <= 1; // running off a list's end is no fault of the text
    if (node.text == "head'" && !list.empty()) {
        list.erase(list.begin() + 1, list.end());
    } else if (node.text == "tail") {
        if (list.empty()) {
            throw Unfit(node.place, "an empty list has no `tail`");
        }
        list.erase(list.begin());
    }
    return {counted(std::move(list), node.place)};
}

Values Elaborator::counted(Values list, Place place) {
    if (list.size() > max_list) {
        throw logic::LimitExceeded(
            fmt::format("the list at line {} has more than {} members", place.line, max_list));
    }
    work_ += list.size() > short_list ? 4 * list.size() : 0;
    return list;
}

Value Elaborator::resolve(const Value& value) {
    used_match_ = used_match_ || value.matched;
    if (const auto* variable = value.as<Angelic>()) {
        used_match_ = true;
        const Value* chosen = choices_.find(*variable);
        return chosen != nullptr ? *chosen : value;
    }
    const auto* written = value.as<Text>();
    if (written == nullptr) {
        return value;
    }
    const Node& node = *written->node;
    if (node.is(Kind::Name) ||
        (node.is(Kind::TypeName) && node.children.empty() && !built_in_type(node.text))) {
        const Value* bound = written->bindings.find(node.text);
        const bool is_type = bound != nullptr && bound->as<BoundName>() == nullptr &&
                             bound->as<logic::Term>() == nullptr;
        return bound != nullptr && (node.is(Kind::Name) || is_type) ? resolve(*bound) : value;
    }
    if (node.is(Kind::Typed) && node.children.size() == 1) {
        return resolve(text(node[0], written->bindings));
    }
    return is_list_operator(node) ? list_operator(node, written->bindings) : value;
}

Values Elaborator::elements(const Value& value) {
    Value resolved = resolve(value);
    if (const auto* variable = resolved.as<Angelic>()) {
        throw Unchosen{*variable};
    }
    if (const auto* list = resolved.as<Values>()) {
        return *list;
    }
    const auto* written = resolved.as<Text>();
    if (written != nullptr && written->node->is(Kind::Declarations)) {
        return declared(*written->node, written->bindings);
    }
    if (written != nullptr && written->node->is(Kind::Name)) {
        if (std::optional<Values> initials = initial_values(*written->node, written->bindings)) {
            return std::move(*initials);
        }
    }
    if (written == nullptr || !(written->node->is(Kind::List) || written->node->is(Kind::Typed))) {
        return {std::move(resolved)};
    }
    const Descent descent(*this, *written->node);
    Values all;
    for (const Node& child : written->node->children) {
        Value member = resolve(text(child, written->bindings));

        // A name that stands for a list is spliced in; a list that is written out stays one member.
        if (member.as<Angelic>() != nullptr || child.is(Kind::List)) {
            all.push_back(std::move(member));
        } else {
            std::ranges::move(elements(member), std::back_inserter(all));
        }
    }
    return counted(std::move(all), written->node->place);
}

std::string Elaborator::spelling(const Value& value) {
    const Values all = elements(value);
    if (all.size() == 1) {
        const Value one = resolve(all[0]);
        if (const auto* written = one.as<Text>(); written && written->node->is(Kind::Name)) {
            return written->node->text;
        }
        if (const auto* name = one.as<Declared>()) {
            return name->name;
        }
        if (const auto* matched = one.as<logic::Term>(); matched && matched->is_name()) {
            return matched->name();
        }
        if (const auto* variable = one.as<Angelic>()) {
            throw Unchosen{*variable};
        }
    }
    mismatch(resolve(value), "a name");
}

Values Elaborator::declared(const Node& node, const Bindings& bindings) {
    Values all;
    for (const Node& group : node.children) {
        const Values names = elements(text(group[0], bindings));
        // A parameter `v : T` that was given `x : Z; b : Bool` has a type for each name.
        const Values types = group[1].present() ? elements(text(group[1], bindings)) : Values();
        for (std::size_t i = 0; i < names.size(); ++i) {
            Declared one{spelling(names[i]), group.text, nullptr, place_of(names[i])};
            if (!types.empty()) {
                one.type =
                    std::make_shared<const Value>(types[types.size() == names.size() ? i : 0]);
            }
            all.push_back({std::move(one)});
        }
    }
    return all;
}

logic::Domain Elaborator::domain(const Value& value) {
    const Values all = elements(value);
    if (all.size() == 1 && all[0].as<logic::Domain>() != nullptr) {
        return *all[0].as<logic::Domain>();
    }
    const auto* written = all.size() == 1 ? all[0].as<Text>() : nullptr;
    if (written == nullptr ||
        !(written->node->is(Kind::ArrayType) || written->node->is(Kind::TypeName) ||
          written->node->is(Kind::DataType) || written->node->is(Kind::Name))) {
        mismatch(resolve(value), "a type");
    }
    const Node& node = *written->node;
    if (node.is(Kind::ArrayType)) {
        std::optional<logic::Term> length;
        if (node[0].present()) {
            length = term(text(node[0], written->bindings), logic::Type::integer(), false);
        }
        return logic::Domain::array(domain(text(node[1], written->bindings)), length);
    }
    return node.is(Kind::DataType) ? data_domain(node, written->bindings)
                                   : named_domain(node, written->bindings);
}

logic::Declaration Elaborator::declaration(const Value& value) {
    const auto* name = value.as<Declared>();
    if (name == nullptr) {
        mismatch(value, "a declaration such as `x : Z`");
    }
    if (!name->type) {
        throw Error(name->place, fmt::format("`{0}` needs a type, as in `{0} : Z`", name->name));
    }
    logic::Domain declared_domain = domain(*name->type);
    return {logic::variable(name->name, declared_domain.type()), std::move(declared_domain)};
}

Declarations Elaborator::declarations(const Value& value) {
    const std::size_t exposed = exposed_.size();
    Declarations all;
    for (const Value& member : elements(value)) {
        all.push_back(declaration(member));
        exposed_.push_back(all.back().name);
    }
    exposed_.resize(exposed);
    return all;
}

Parameters Elaborator::parameters(const Value& value) {
    const Values members = elements(value);
    const Declarations all = declarations({members});
    Parameters result;
    for (std::size_t i = 0; i < all.size(); ++i) {
        const Declared& name = *members[i].as<Declared>();
        if (name.passing.empty() && i == 0) {
            throw Error(name.place, fmt::format("say how `{}` is passed: `val`, `res` or `val-res`",
                                                name.name));
        }
        result.push_back(
            {name.passing.empty() ? result.back().passing : passing_of(name.passing), all[i]});
    }
    return result;
}

} // namespace uriel::engine::syntax
