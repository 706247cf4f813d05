#include "frontend/pog/xml.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace uriel::frontend::pog {

std::size_t Fault::offset_of(Node element) {
    return static_cast<std::size_t>(std::max<std::ptrdiff_t>(element.offset_debug() - 1, 0));
}

bool is_element(Node node, std::string_view name) {
    return node.type() == pugi::node_element && name == node.name();
}

std::vector<Node> parts_of(Node element) {
    std::vector<Node> parts;
    for (const Node child : element.children()) {
        if (child.type() == pugi::node_element && !is_element(child, "Attr")) {
            parts.push_back(child);
        }
    }
    return parts;
}

std::vector<Node> parts_of(Node element, std::size_t count) {
    std::vector<Node> parts = parts_of(element);
    if (parts.size() != count) {
        throw Fault(element,
                    fmt::format("<{}> should hold {} element{}, but holds {}", element.name(),
                                count, count == 1 ? "" : "s", parts.size()));
    }
    return parts;
}

Node required_child(Node element, const char* name) {
    const Node child = element.child(name);
    if (child.empty()) {
        throw Fault(element, fmt::format("<{}> has no <{}>", element.name(), name));
    }
    if (const Node second = child.next_sibling(name); !second.empty()) {
        throw Fault(second, fmt::format("<{}> has a second <{}>", element.name(), name));
    }
    return child;
}

std::string required_attribute(Node element, const char* name) {
    const pugi::xml_attribute attribute = element.attribute(name);
    if (attribute.empty()) {
        throw Fault(element, fmt::format("<{}> has no `{}` attribute", element.name(), name));
    }
    return attribute.value();
}

} // namespace uriel::frontend::pog
