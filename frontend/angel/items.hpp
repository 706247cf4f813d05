#pragma once

#include "engine/items/item.hpp"
#include "engine/syntax/elaborator.hpp"
#include "frontend/angel/module.hpp"
#include "frontend/angel/parser.hpp"

#include <any>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace uriel::frontend::angel {

using engine::syntax::Environment;

/// What the reader of an item works with. A reader starts at its item's keyword and ends past its
/// last token. It may throw `engine::syntax::Error`, and reading then goes on at the next item.
class ItemContext {
public:
    virtual ~ItemContext() = default;

    virtual Parser& parser() = 0;
    [[nodiscard]] virtual const SourcePtr& source() const = 0;
    /// What stands above the item. An item that declares names of its own takes a copy.
    [[nodiscard]] virtual const Environment& environment() const = 0;

    /// Keeps alive what places and names point to.
    [[nodiscard]] virtual std::shared_ptr<const void> storage() const = 0;
    /// Whether the next token is the keyword of an item.
    [[nodiscard]] virtual bool at_item() const = 0;

    /// Reads the item's name.
    virtual Node item_name() = 0;
    /// The task is dropped when the item, or one that it may rest on, is in error.
    virtual void add_task(engine::Task task) = 0;
    /// Sets `NamedItem::value`.
    virtual void set_value(std::any value) = 0;
    virtual void report(const engine::syntax::Error& error) = 0;
    /// Runs a check and reports what it throws, so that one run finds several errors. False when
    /// it threw.
    virtual bool checked(const std::function<void()>& check) = 0;

    /// Reads one `const`, `var` or `let` into the environment, if one stands next.
    bool local_declaration(Environment& local, std::vector<engine::VacuityCheck>& vacuity);
    /// Reports what `engine::malformation` finds.
    bool well_formed(const engine::Program& program, const engine::Scope& scope, Place place);
    /// The warnings due when what is taken for granted above the item cannot hold.
    [[nodiscard]] virtual std::vector<engine::VacuityCheck> vacuity() const = 0;
    /// How the item's holes are filled.
    [[nodiscard]] virtual engine::Search search() const;
};

/// An item that declares nothing for those below it.
struct ItemKind {
    std::string_view keyword;
    void (*read)(ItemContext&);
};

/// The one table of such items.
const std::vector<ItemKind>& item_kinds();

/// Reads `[T, U]` after an item's name, as a `List`. `Absent` when there is none.
Node read_type_parameters(Parser& parser);
/// Gives them their meaning in the environment: types of which nothing is known.
std::vector<logic::Type> declare_type_parameters(const Node& written, Environment& environment);

/// Throws unless a whole term can end here: at a keyword, or at the end of its item.
void require_line_end(const Parser& parser);
void require_item_end(ItemContext& context);

void read_development(ItemContext& context);
void read_triple(ItemContext& context);
void read_equivalence(ItemContext& context);

} // namespace uriel::frontend::angel
