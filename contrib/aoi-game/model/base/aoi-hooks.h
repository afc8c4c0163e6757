// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_HOOKS_H
#define AOI_HOOKS_H

// The channel skips ahead, so it must hear of anything that could change what lies ahead. These
// make ordinary attributes and trace sources tell it.

#include "ns3/attribute.h"
#include "ns3/object-base.h"
#include "ns3/trace-source-accessor.h"

#include <functional>
#include <string>
#include <type_traits>

namespace ns3
{
/// An accessor that sets by a function, which is handed the inner accessor.
template <typename Setter>
Ptr<const AttributeAccessor>
AoiWrapAccessor(Ptr<const AttributeAccessor> accessor, Setter set)
{
    struct Wrapper : AttributeAccessor
    {
        Wrapper(Ptr<const AttributeAccessor> accessor, Setter setter)
            : inner(accessor),
              set(setter)
        {
        }

        bool Set(ObjectBase* object, const AttributeValue& value) const override
        {
            return set(*inner, object, value);
        }

        bool Get(const ObjectBase* object, AttributeValue& value) const override
        {
            return inner->Get(object, value);
        }

        bool HasGetter() const override
        {
            return inner->HasGetter();
        }

        bool HasSetter() const override
        {
            return inner->HasSetter();
        }

        Ptr<const AttributeAccessor> inner;
        Setter set;
    };

    return Create<Wrapper>(accessor, set);
}

/// An accessor that calls a method of the attribute's owner before it sets the attribute.
template <typename Owner>
Ptr<const AttributeAccessor>
MakeAoiLiveAccessor(Ptr<const AttributeAccessor> accessor, void (Owner::*notify)())
{
    return AoiWrapAccessor(
        accessor,
        [notify](const AttributeAccessor& inner, ObjectBase* object, const AttributeValue& value) {
            (static_cast<Owner*>(object)->*notify)();
            return inner.Set(object, value);
        });
}

/// An accessor that calls methods of the trace's owner as a sink comes or goes.
/// @param source the trace
/// @param notify is called afterwards
/// @param first is called before, unless it is null. A trace of collisions or frames needs the
/// channel to catch up, as that skips the slots in which only those happen.
template <typename Owner, typename Source, typename Base>
Ptr<const TraceSourceAccessor>
MakeAoiWatchedAccessor(Source Owner::* source,
                       void (Base::*notify)(),
                       void (Base::*first)() = nullptr)
{
    struct Watched : TraceSourceAccessor
    {
        bool ConnectWithoutContext(ObjectBase* object, const CallbackBase& sink) const override
        {
            return Change(object, [&](Source& trace) { trace.ConnectWithoutContext(sink); });
        }

        bool Connect(ObjectBase* object, std::string path, const CallbackBase& sink) const override
        {
            return Change(object, [&](Source& trace) { trace.Connect(sink, path); });
        }

        bool DisconnectWithoutContext(ObjectBase* object, const CallbackBase& sink) const override
        {
            return Change(object, [&](Source& trace) { trace.DisconnectWithoutContext(sink); });
        }

        bool Disconnect(ObjectBase* object,
                        std::string path,
                        const CallbackBase& sink) const override
        {
            return Change(object, [&](Source& trace) { trace.Disconnect(sink, path); });
        }

        bool Change(ObjectBase* object, const std::function<void(Source&)>& change) const
        {
            auto* owner = static_cast<Owner*>(object);
            if (before != nullptr)
            {
                (owner->*before)();
            }
            change(owner->*member);
            (owner->*after)();
            return true;
        }

        Source Owner::* member{nullptr};
        void (Base::*before)(){nullptr};
        void (Base::*after)(){nullptr};
    };

    const Ptr<Watched> watched = Create<Watched>();
    watched->member = source;
    watched->before = first;
    watched->after = notify;
    return watched;
}
} // namespace ns3

#endif // AOI_HOOKS_H
