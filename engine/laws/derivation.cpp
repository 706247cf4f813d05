#include "engine/laws/derivation.hpp"

namespace uriel::engine {
namespace {

/// Leaves the positions of the parts that lead to the block.
bool find_procedure(const Program& program, std::string_view name, std::vector<std::size_t>& way) {
    if (program.is(Form::ProcBlock) && program.name() == name) {
        return true;
    }
    for (std::size_t part = 0; part < program.parts().size(); ++part) {
        way.push_back(part);
        if (program.parts()[part].contains(Form::ProcBlock) &&
            find_procedure(program.parts()[part], name, way)) {
            return true;
        }
        way.pop_back();
    }
    return false;
}

} // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): the signature is a released one
Derivation::Derivation(Scope scope, Program start) : so_far_(Refinement::identity(scope, start)) {}

Refinement Derivation::Level::around(const Refinement& part) const {
    return parent.then(Refinement::of_part(parent.scope(), parent.after(), position, part));
}

std::size_t Derivation::open_before_focus() const {
    return path_.empty() ? 0 : path_.back().open_before;
}

std::size_t Derivation::open_specifications() const {
    return open_before_focus() + focus().open_specifications() +
           (path_.empty() ? 0 : path_.back().open_after);
}

bool Derivation::focus_on_specification(std::size_t position) {
    if (position >= open_specifications()) {
        return false;
    }
    while (position < open_before_focus() ||
           position >= open_before_focus() + focus().open_specifications()) {
        focus_on_parent();
    }
    while (!focus().is(Form::Specification)) {
        std::size_t to_pass = position - open_before_focus();
        std::size_t part = 0;
        for (; to_pass >= focus().parts()[part].open_specifications(); ++part) {
            to_pass -= focus().parts()[part].open_specifications();
        }
        focus_on_part(part);
    }
    return true;
}

void Derivation::focus_on_program() {
    while (!path_.empty()) {
        focus_on_parent();
    }
}

bool Derivation::focus_on_procedure(std::string_view name) {
    std::vector<std::size_t> way;
    if (!find_procedure(program(), name, way)) {
        return false;
    }
    focus_on_program();
    for (const std::size_t part : way) {
        focus_on_part(part);
    }
    return true;
}

void Derivation::focus_on_part(std::size_t position) {
    const Program part = focus().parts().at(position);
    std::size_t before = open_before_focus();
    for (std::size_t earlier = 0; earlier < position; ++earlier) {
        before += focus().parts()[earlier].open_specifications();
    }
    const std::size_t after = open_specifications() - before - part.open_specifications();
    path_.push_back({so_far_, position, before, after});
    so_far_ = Refinement::identity(scope().inside(focus(), position), part);
}

void Derivation::focus_on_parent() {
    so_far_ = path_.back().around(so_far_);
    path_.pop_back();
}

void Derivation::refine(const Refinement& refinement) {
    so_far_ = so_far_.then(refinement);
}

Program Derivation::program() const {
    Program whole = focus();
    for (auto level = path_.rbegin(); level != path_.rend(); ++level) {
        whole = level->parent.after().with_part(level->position, whole);
    }
    return whole;
}

Refinement Derivation::refinement() const {
    Refinement whole = so_far_;
    for (auto level = path_.rbegin(); level != path_.rend(); ++level) {
        whole = level->around(whole);
    }
    return whole;
}

} // namespace uriel::engine
