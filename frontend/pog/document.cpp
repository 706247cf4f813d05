#include "frontend/pog/document.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/format.h>

namespace uriel::frontend::pog {
namespace {

std::string xml_complaint(const pugi::xml_parse_result& result, const std::string& text,
                          std::string_view root_name) {
    // An attribute that is cut short is blamed at its start.
    if (text.find('>', static_cast<std::size_t>(result.offset) + 1) == std::string::npos &&
        !text.contains(fmt::format("</{}>", root_name))) {
        return "the file ends before its XML is complete: it has been cut short";
    }
    std::string cause = result.description();
    cause[0] = static_cast<char>(std::tolower(static_cast<unsigned char>(cause[0])));
    return "malformed XML: " + cause;
}

} // namespace

Document::Document(const SourceFile& source, std::string_view kind, std::string_view root_name,
                   Diagnostics& errors)
    : source_(&source), errors_(&errors) {
    const std::string& text = source.text();
    const pugi::xml_parse_result parsed = xml_.load_buffer(
        text.data(), text.size(), pugi::parse_default | pugi::parse_doctype, pugi::encoding_utf8);
    if (parsed.status == pugi::status_no_document_element) {
        report(0, fmt::format("this is not a {} file: it holds no XML element", kind));
        return;
    }
    if (parsed.status == pugi::status_out_of_memory) {
        throw std::bad_alloc();
    }
    try {
        if (!parsed) {
            sound_until_ = static_cast<std::size_t>(parsed.offset);
            report(sound_until_, xml_complaint(parsed, text, root_name));
        }
        check_root(kind, root_name);
        root_ = xml_.document_element();
        is_whole_ = parsed;
    } catch (const Fault& fault) {
        if (parsed) {
            report(fault.offset(), fault.what());
        }
    }
}

void Document::check_root(std::string_view kind, std::string_view root_name) const {
    const Node root = xml_.document_element();
    for (const Node node : xml_.children()) {
        if (node.type() == pugi::node_doctype) {
            throw Fault(
                node,
                fmt::format("a {} file has no DOCTYPE: its entities are never expanded", kind));
        }
        if (node.type() == pugi::node_element && node != root) {
            throw Fault(node, "malformed XML: a second root element");
        }
    }
    if (!is_element(root, root_name)) {
        throw Fault(root, fmt::format("this is not a {} file: its root element is <{}>, not <{}>",
                                      kind, root.name(), root_name));
    }
}

int Document::line_of(Node element) const {
    return source_->position(Fault::offset_of(element)).line;
}

void Document::report(std::size_t offset, std::string message) {
    constexpr std::size_t max_errors = 20;
    if (reported_.size() < max_errors && reported_.insert(offset).second) {
        errors_->push_back(Diagnostic::at(*source_, source_->position(offset), std::move(message)));
    }
}

void allow_only(Node parent, std::initializer_list<std::string_view> names) {
    for (const Node part : parts_of(parent)) {
        if (!std::ranges::contains(names, std::string_view(part.name()))) {
            throw Fault(part, fmt::format("<{}> cannot stand in <{}>", part.name(), parent.name()));
        }
    }
}

std::string UniqueNames::next(const std::string& wanted) {
    std::string name = wanted;
    for (int& n = repeats_[wanted]; !names_.insert(name).second;) {
        name = fmt::format("{}.{}", wanted, ++n + 1);
    }
    return name;
}

std::string tag_of(Node element, std::string_view otherwise) {
    std::string tag = element.child("Tag").text().get();
    std::ranges::replace_if(
        tag, [](unsigned char letter) { return std::iscntrl(letter) != 0; }, ' ');
    tag.erase(0, tag.find_first_not_of(' '));
    tag.erase(tag.find_last_not_of(' ') + 1);
    return tag.empty() ? std::string(otherwise) : tag;
}

} // namespace uriel::frontend::pog
