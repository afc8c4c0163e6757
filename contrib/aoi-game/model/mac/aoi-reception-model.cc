// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-reception-model.h"

#include "aoi-net-device.h"

#include "ns3/aoi-network.h"
#include "ns3/aoi-random-key.h"
#include "ns3/aoi-random.h"

namespace ns3
{
NS_OBJECT_ENSURE_REGISTERED(AoiReceptionModel);

double
AoiSender::GetSignal() const
{
    return AoiNetwork::GetDecoding().AskForSignal(device->GetIndex());
}

void
AoiSender::BackOff() const
{
    AoiNetwork::GetDecoding().BackOff(device->GetIndex());
}

bool
AoiSender::HasBackedOff() const
{
    return AoiNetwork::GetDecoding().GetEngine().HasBackedOff(device->GetIndex());
}

TypeId
AoiReceptionModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiReceptionModel").SetParent<Object>().SetGroupName("AoiGame");
    return tid;
}

AoiReceptionModel::AoiReceptionModel()
    : m_stream(AoiTakeStream())
{
}

double
AoiReceptionModel::GetPersistence() const
{
    return 1;
}

bool
AoiReceptionModel::HasSeparateReceivers() const
{
    return false;
}

void
AoiReceptionModel::AssignStream(int64_t stream)
{
    m_stream = AoiFixStream(stream);
    m_key.reset();
    m_draws = 0;
}

int64_t
AoiReceptionModel::AssignOtherStreams(int64_t /* stream */)
{
    return 0;
}

void
AoiReceptionModel::ReadGlobals()
{
}

double
AoiReceptionModel::DrawUniform()
{
    if (!m_key)
    {
        m_key = AoiDrawKey(m_stream);
    }
    return AoiRandomUniform(*m_key, m_draws++);
}
} // namespace ns3
