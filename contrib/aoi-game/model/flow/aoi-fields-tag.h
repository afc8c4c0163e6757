// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FIELDS_TAG_H
#define AOI_FIELDS_TAG_H

#include "ns3/aoi-math.h"
#include "ns3/packet.h"
#include "ns3/tag.h"

#include <array>
#include <ostream>

namespace ns3
{

/// @ingroup aoi-flows
/// A tag that holds a plain struct. That has a member `sample`, and its TypeId's name as TAG_NAME.
template <typename Fields>
class AoiFieldsTag : public Tag
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId(Fields::TAG_NAME)
                                .SetParent<Tag>()
                                .template AddConstructor<AoiFieldsTag>()
                                .HideFromDocumentation();
        return tid;
    }

    /// Call a function with the fields of each such byte tag of a packet, and its start and end.
    template <typename Visitor>
    static void ForEach(const Packet& packet, Visitor visit)
    {
        for (ByteTagIterator tags = packet.GetByteTagIterator(); tags.HasNext();)
        {
            if (const ByteTagIterator::Item item = tags.Next(); item.GetTypeId() == GetTypeId())
            {
                AoiFieldsTag tag;
                item.GetTag(tag);
                visit(tag.fields, item.GetStart(), item.GetEnd());
            }
        }
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return sizeof(Words);
    }

    void Serialize(TagBuffer buffer) const override
    {
        // Write would go byte by byte.
        for (const uint32_t word : AoiBitCast<Words>(fields))
        {
            buffer.WriteU32(word);
        }
    }

    void Deserialize(TagBuffer buffer) override
    {
        Words words{};
        for (uint32_t& word : words)
        {
            word = buffer.ReadU32();
        }
        fields = AoiBitCast<Fields>(words);
    }

    void Print(std::ostream& out) const override
    {
        out << "source=" << fields.sample.source << " generated=" << fields.sample.generated
            << "ns";
    }

    Fields fields{};

  private:
    using Words = std::array<uint32_t, sizeof(Fields) / sizeof(uint32_t)>;
};

} // namespace ns3

#endif // AOI_FIELDS_TAG_H
