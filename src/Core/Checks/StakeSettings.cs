using IcePipeline.Contracts;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Checks;

/// <summary>The part of a plan that checks accumulation against field records.</summary>
/// <param name="Digest">The SHA-256 of their table.</param>
internal sealed record StakeSettings(string Digest, double RadiusKm)
{
    private const double UsualRadiusKm = 5;

    /// <summary>Reads the whole table, so that a fault in it is found before any frame is traced. Null if there is none, or it has a fault.</summary>
    public static StakeSettings? Of(CampaignRequest request, List<string> faults)
    {
        if (request.StakeRadiusKm is { } radius && (request.Stakes is null || !(radius is >= 0.01 and <= 200)))
        {
            faults.Add(request.Stakes is null ? "--stake-radius-km needs --stakes." : FormattableString.Invariant($"--stake-radius-km is {radius}; it must be from 0.01 to 200."));
        }

        try
        {
            var bytes = string.IsNullOrEmpty(request.Stakes) ? null : SideFile.Read(request.Stakes);
            return bytes is null ? null
                : StakeReader.Read(request.Stakes!, bytes).LastOrDefault(record => record.Omission is null) is not null ? new StakeSettings(Digests.OfBytes(bytes), request.StakeRadiusKm ?? UsualRadiusKm)
                : throw new UnusableInputException($"{request.Stakes}: no row is a field record with a position, a period and an amount.");
        }
        catch (UnusableInputException fault)
        {
            faults.Add(fault.Message);
            return null;
        }
    }

    public IEnumerable<FieldRecord> Read(string location) => SideFile.Read(location) is var bytes && Digests.OfBytes(bytes) == Digest
        ? StakeReader.Read(location, bytes)
        : throw new UnusableInputException($"{location}: the records changed while the campaign ran. Run it again.");
}
