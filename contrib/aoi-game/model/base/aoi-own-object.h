// SPDX-License-Identifier: GPL-2.0-only

// ns-3 makes one object of a default that is given as text, such as "ns3::AoiCaptureModel", and
// hands it to every owner in every simulation. With this accessor and checker each gets its own.

#ifndef AOI_OWN_OBJECT_H
#define AOI_OWN_OBJECT_H

#include "ns3/pointer.h"

namespace ns3
{
Ptr<const AttributeAccessor> MakeAoiOwnObjectAccessor(Ptr<const AttributeAccessor> accessor);

/// A PointerValue that remembers the text from which it was read.
Ptr<AttributeValue> MakeAoiObjectRecipe();

template <typename Type>
Ptr<const AttributeChecker>
MakeAoiOwnObjectChecker()
{
    struct Checker : internal::PointerChecker<Type>
    {
        Ptr<AttributeValue> Create() const override
        {
            return MakeAoiObjectRecipe();
        }
    };

    return Create<Checker>();
}
} // namespace ns3

#endif // AOI_OWN_OBJECT_H
