// SPDX-License-Identifier: GPL-2.0-only

// Compiles and links only while every public declaration in the headers of release 0.3.0 is still
// there, with its type. Templates are left out.

#include "ns3/aoi-game-module.h"

#include <type_traits>

using namespace ns3;

namespace
{
/// Taking an address makes the linker look for the definition.
template <typename Pointer>
void
Use(Pointer pointer)
{
    [[maybe_unused]] volatile Pointer kept = pointer;
}

template <typename Owner, typename Type>
using Member = Type Owner::*;
} // namespace

// NOLINTBEGIN(bugprone-macro-parentheses)
#define TYPE(name) Use<name*>(nullptr);
#define CONSTANT(name) Use<decltype(name)*>(nullptr);
#define FUNCTION(name, ...) Use<std::add_pointer_t<__VA_ARGS__>>(&name);
#define MEMBER(owner, name, ...) Use<Member<owner, __VA_ARGS__>>(&owner::name);
#define CONSTRUCTOR(...) static_assert(std::is_constructible_v<__VA_ARGS__>);

// NOLINTEND(bugprone-macro-parentheses)

int
main()
{
#include "declarations.txt"
}
