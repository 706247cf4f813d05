#include "engine/b/rules/typing/unifier.hpp"

#include "logic/limits.hpp"
#include "logic/sets/notation.hpp"

#include <algorithm>

namespace uriel::engine::b::rules {

using logic::Type;
using logic::TypeKind;

Unifier::Id Unifier::add(Node node) {
    node.parent = nodes_.size();
    nodes_.push_back(std::move(node));
    return nodes_.size() - 1;
}

Unifier::Id Unifier::root(Id type) const {
    while (nodes_[type].parent != type) {
        type = nodes_[type].parent;
    }
    return type;
}

Unifier::Id Unifier::record(std::vector<std::string> labels, std::vector<Id> fields) {
    return add({Kind::Record, std::move(fields), std::move(labels)});
}

Unifier::Id Unifier::known(Type type) {
    std::vector<Id> parts;
    for (const Type part : type.parts()) {
        parts.push_back(known(part));
    }
    switch (type.kind()) {
    case TypeKind::Set: return set(parts[0]);
    case TypeKind::Pair: return pair(parts[0], parts[1]);
    case TypeKind::Record: return record(type.labels(), parts);
    default: return add({Kind::Basic, {}, {}, type});
    }
}

bool Unifier::occurs(Id unknown, Id type, std::size_t& seen) const {
    if (++seen > 2'000) {
        throw logic::LimitExceeded("a type has more than 2,000 parts");
    }
    return root(type) == unknown ||
           std::any_of(parts(type).begin(), parts(type).end(),
                       [&](Id part) { return occurs(unknown, part, seen); });
}

bool Unifier::unify(Id a, Id b) {
    a = root(a);
    b = root(b);
    if (a == b) {
        return true;
    }
    // Of two unknowns the younger points to the older, which keeps the chains short.
    if (kind(a) != Kind::Unknown || (kind(b) == Kind::Unknown && a < b)) {
        std::swap(a, b);
    }
    std::size_t seen = 0;
    if (occurs(a, b, seen)) {
        return false;
    }
    if (kind(a) == Kind::Unknown) {
        nodes_[a].parent = b;
        return true;
    }
    if (kind(a) != kind(b) || labels(a) != labels(b) || nodes_[a].basic != nodes_[b].basic) {
        return false;
    }
    return std::equal(parts(a).begin(), parts(a).end(), parts(b).begin(),
                      [this](Id x, Id y) { return unify(x, y); });
}

Type Unifier::settle(Id type, const std::function<Type()>& choose) {
    std::size_t seen = 0;
    static_cast<void>(occurs(nodes_.size(), type, seen));
    return build(type, choose);
}

Type Unifier::build(Id type, const std::function<Type()>& choose) {
    std::vector<Type> built;
    for (const Id part : parts(type)) {
        built.push_back(build(part, choose));
    }
    Node& node = nodes_[root(type)];
    switch (node.kind) {
    case Kind::Set: return Type::set(built[0]);
    case Kind::Pair: return Type::pair(built[0], built[1]);
    case Kind::Record: return Type::record(node.labels, built);
    case Kind::Unknown:
        node.kind = Kind::Basic;
        node.basic = choose();
        return node.basic;
    default: return node.basic;
    }
}

std::string Unifier::to_string(Id type) const {
    if (kind(type) == Kind::Predicate) {
        return "a predicate";
    }
    return logic::sets::to_b(Unifier(*this).settle(type, [] { return Type::declared("?"); }));
}

} // namespace uriel::engine::b::rules
