#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include <pugixml.hpp>

namespace uriel::frontend::pog {

using Node = pugi::xml_node;

/// Bad input, at an element.
class Fault : public std::runtime_error {
public:
    Fault(Node place, const std::string& message)
        : std::runtime_error(message), offset_(offset_of(place)) {}
    [[nodiscard]] std::size_t offset() const { return offset_; }

    /// Of the element's `<`.
    static std::size_t offset_of(Node element);

private:
    std::size_t offset_;
};

bool is_element(Node node, std::string_view name);
/// The child elements, without the legacy dialect's annotations.
std::vector<Node> parts_of(Node element);
/// These three throw a `Fault` when the element has other parts, or lacks what is asked for.
std::vector<Node> parts_of(Node element, std::size_t count);
Node required_child(Node element, const char* name);
std::string required_attribute(Node element, const char* name);

} // namespace uriel::frontend::pog
