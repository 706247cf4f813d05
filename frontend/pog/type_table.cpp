#include "frontend/pog/type_table.hpp"

#include "logic/sets/operators.hpp"
#include "logic/terms/build.hpp"

#include <fmt/format.h>

namespace uriel::frontend::pog {
namespace {

using logic::Type;

constexpr int max_type_size = 1000;

Type basic_type(std::string_view name) {
    return name == "INTEGER" ? Type::integer()
           : name == "BOOL"  ? Type::boolean()
           : name == "REAL"  ? Type::real()
                             : Type::declared(name);
}

int size_of(Type type) {
    int size = 1;
    for (const Type part : type.parts()) {
        size += size_of(part);
    }
    return size;
}

} // namespace

TypeTable::TypeTable(Node root) {
    for (const Node type : root.child("TypeInfos").children("Type")) {
        plain_.emplace(type.attribute("id").value(), Entry{type});
    }
    for (const Node type : root.child("RichTypesInfo").children("RichType")) {
        rich_.emplace(type.attribute("id").value(), Entry{type});
    }
    for (const char* table : {"TypeInfos", "RichTypesInfo"}) {
        root.child(table).find_node([this](Node node) {
            if (is_element(node, "Id") || is_element(node, "AbstractSet")) {
                carriers_.insert(node.attribute(is_element(node, "Id") ? "value" : "id").value());
            }
            return false;
        });
    }
    for (const char* basic : {"INTEGER", "BOOL", "REAL"}) {
        carriers_.erase(basic);
    }
    root.find_node([this](Node node) {
        try {
            learn_valuation(node);
        } catch (const Fault&) { // reported when the element is read
        }
        return false;
    });
}

// An implementation gives a deferred set a value: an interval, or another set. The file then types
// the set and its members in both ways, so the set's own type must stand for the other.
void TypeTable::learn_valuation(Node element) {
    const auto is_carrier = [](Type type) {
        return type.is(logic::TypeKind::Declared) && type.name() != "STRING" &&
               type.name() != "FLOAT";
    };
    const auto members_of = [this](Node set) -> std::optional<Type> {
        const std::optional<Type> type = type_of(set);
        return type && type->is(logic::TypeKind::Set) ? std::optional(type->element())
                                                      : std::nullopt;
    };
    const auto is_interval = [](Node set) {
        return is_element(set, "Binary_Exp") &&
               set.attribute("op").value() == std::string_view("..");
    };
    const auto learn = [&](std::optional<Type> own, std::optional<Type> other) {
        if (own && other && is_carrier(*own) && *own != *other && !valuations_.contains(*own) &&
            (is_carrier(*other) || other->is(logic::TypeKind::Int))) {
            valuations_.emplace(*own, *other);
        }
    };
    if (is_interval(element)) {
        learn(members_of(element), Type::integer());
    } else if (is_element(element, "Integer_Literal")) {
        learn(type_of(element), Type::integer());
    } else if (is_element(element, "Exp_Comparison") &&
               element.attribute("op").value() == std::string_view("=")) {
        const std::vector<Node> sides = parts_of(element, 2);
        if (is_element(sides[0], "Id") && !is_element(sides[1], "EmptySet") &&
            carriers_.contains(sides[0].attribute("value").value())) {
            learn(Type::declared(sides[0].attribute("value").value()),
                  is_interval(sides[1]) ? Type::integer() : members_of(sides[1]));
        }
    } else if (is_element(element, "Id") && !is_element(element.parent(), "Variables") &&
               carriers_.contains(element.attribute("value").value())) {
        learn(Type::declared(element.attribute("value").value()), members_of(element));
    }
}

Type TypeTable::valued(Type type) const {
    if (const auto found = valuations_.find(type); found != valuations_.end()) {
        return valued(found->second);
    }
    std::vector<Type> parts = type.parts();
    for (Type& part : parts) {
        part = valued(part);
    }
    return parts == type.parts() ? type : type.with_parts(std::move(parts));
}

std::optional<Type> TypeTable::type_of(Node element) {
    depth_ = 0;
    const bool is_plain = !element.attribute("typref").empty();
    if (!element.attribute("richtypref").empty() && (!rich_.empty() || !is_plain)) {
        return look_up(rich_, element, "richtypref");
    }
    return is_plain ? std::optional(look_up(plain_, element, "typref")) : std::nullopt;
}

Type TypeTable::look_up(Entries& entries, Node user, const char* attribute) {
    const std::string id = required_attribute(user, attribute);
    const auto found = entries.find(id);
    if (found == entries.end()) {
        throw Fault(user, fmt::format("{}=\"{}\" refers to no type of this file", attribute, id));
    }
    Entry& entry = found->second;
    if (!entry.type) {
        const Type type = read(parts_of(entry.node, 1)[0]);
        if (size_of(type) > max_type_size) {
            throw Fault(entry.node, fmt::format("this type has over {} parts", max_type_size));
        }
        entry.type = type;
    }
    return valuations_.empty() ? *entry.type : valued(*entry.type);
}

Type TypeTable::read(Node type) {
    if (++depth_ > max_type_size) {
        throw Fault(type,
                    fmt::format("this type contains itself, or has over {} parts", max_type_size));
    }
    const std::string_view name = type.name();
    const std::string_view op = type.attribute("op").value();
    if (name == "Id") {
        return basic_type(required_attribute(type, "value"));
    }
    if (name == "AbstractSet" || name == "EnumeratedSet") {
        return basic_type(required_attribute(type, "id"));
    }
    if (name == "INTEGER" || name == "BOOL" || name == "REAL" || name == "FLOAT" ||
        name == "STRING") {
        return basic_type(name);
    }
    if (name == "Generic_Type") {
        return Type::integer(); // of an empty set, which takes another type where it must
    }
    if (name == "PowerSet") {
        return Type::set(look_up(rich_, type, "arg"));
    }
    if (name == "CartesianProduct") {
        return Type::pair(look_up(rich_, type, "arg1"), look_up(rich_, type, "arg2"));
    }
    if (name == "Unary_Exp" && op == "POW") {
        return Type::set(read(parts_of(type, 1)[0]));
    }
    if (name == "Binary_Exp" && (op == "*" || op == "*s")) {
        const std::vector<Node> halves = parts_of(type, 2);
        return Type::pair(read(halves[0]), read(halves[1]));
    }
    if (name != "Struct") {
        throw Fault(type, fmt::format("<{}> is not a type", name));
    }
    std::vector<std::string> labels;
    std::vector<Type> fields;
    for (const Node item : parts_of(type)) {
        const bool is_rich = is_element(item, "Field");
        labels.push_back(required_attribute(item, is_rich ? "name" : "label"));
        fields.push_back(is_rich ? look_up(rich_, item, "type") : read(parts_of(item, 1)[0]));
    }
    try {
        return logic::sets::record_type(labels, fields);
    } catch (const logic::TypeError& error) {
        throw Fault(type, error.what());
    }
}

} // namespace uriel::frontend::pog
