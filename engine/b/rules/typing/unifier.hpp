#pragma once

#include "logic/terms/type.hpp"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace uriel::engine::b::rules {

/// Types with unknowns in them, and what has been learnt about those. A copy learns on its own.
class Unifier {
public:
    using Id = std::size_t;
    enum class Kind : std::uint8_t { Unknown, Predicate, Basic, Set, Pair, Record };

    Id unknown() { return add({Kind::Unknown}); }
    Id predicate() { return add({Kind::Predicate}); }
    Id set(Id element) { return add({Kind::Set, {element}}); }
    Id pair(Id first, Id second) { return add({Kind::Pair, {first, second}}); }
    /// The labels are sorted.
    Id record(std::vector<std::string> labels, std::vector<Id> fields);
    Id known(logic::Type type);

    /// False when the two cannot be one type.
    bool unify(Id a, Id b);

    [[nodiscard]] Kind kind(Id type) const { return nodes_[root(type)].kind; }
    [[nodiscard]] const std::vector<Id>& parts(Id type) const { return nodes_[root(type)].parts; }
    [[nodiscard]] const std::vector<std::string>& labels(Id type) const {
        return nodes_[root(type)].labels;
    }
    /// Settles each unknown that is left as `choose` says. A predicate is `Bool`.
    logic::Type settle(Id type, const std::function<logic::Type()>& choose);
    /// In B's notation, with `?` for an unknown.
    [[nodiscard]] std::string to_string(Id type) const;

private:
    struct Node {
        Kind kind = Kind::Unknown;
        std::vector<Id> parts;
        std::vector<std::string> labels;
        logic::Type basic;
        Id parent = 0;
    };
    Id add(Node node);
    [[nodiscard]] Id root(Id type) const;
    /// Throws `logic::LimitExceeded` for a type too large to write out.
    [[nodiscard]] bool occurs(Id unknown, Id type, std::size_t& seen) const;
    logic::Type build(Id type, const std::function<logic::Type()>& choose);

    std::vector<Node> nodes_;
};

} // namespace uriel::engine::b::rules
