#pragma once

#include "frontend/pog/xml.hpp"
#include "logic/terms/type.hpp"

#include <optional>
#include <set>
#include <string>
#include <unordered_map>

namespace uriel::frontend::pog {

/// A file's `TypeInfos` and `RichTypesInfo`.
class TypeTable {
public:
    explicit TypeTable(Node root);

    /// Nothing for an element that names no type. Throws a `Fault` for a dangling reference.
    std::optional<logic::Type> type_of(Node element);

private:
    struct Entry {
        Node node;
        std::optional<logic::Type> type;
    };
    using Entries = std::unordered_map<std::string, Entry>;

    logic::Type look_up(Entries& entries, Node user, const char* attribute);
    logic::Type read(Node type);
    void learn_valuation(Node element);
    [[nodiscard]] logic::Type valued(logic::Type type) const;

    Entries plain_;
    Entries rich_;
    std::set<std::string, std::less<>> carriers_; // the names that the types mention
    /// The types of the deferred sets that an implementation values, and what they stand for.
    std::unordered_map<logic::Type, logic::Type> valuations_;
    int depth_ = 0;
};

} // namespace uriel::frontend::pog
