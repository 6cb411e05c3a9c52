using System.Text.RegularExpressions;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Storage.Files;

namespace IcePipeline.Pipeline.Date.Checks;

/// <summary>The part of a plan that checks accumulation against field records.</summary>
/// <param name="Digest">The SHA-256 of their table.</param>
internal sealed partial record StakeSettings(string Digest, double RadiusKm)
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
            return string.IsNullOrEmpty(request.Stakes) ? null
                : Records(request.Stakes).LastOrDefault(record => record.Omission is null) is not null ? new StakeSettings(SideFile.Digest(request.Stakes), request.StakeRadiusKm ?? UsualRadiusKm)
                : throw new UnusableInputException($"{request.Stakes}: no row is a field record with a position, a period and an amount, measured other than by radar.");
        }
        catch (UnusableInputException fault)
        {
            faults.Add(fault.Message);
            return null;
        }
    }

    public IEnumerable<FieldRecord> Read(string location, MonthDay? layerDay = null) => SideFile.Digest(location) == Digest
        ? Records(location, layerDay)
        : throw new UnusableInputException($"{location}: the records changed while the campaign ran. Run it again.");

    private static IEnumerable<FieldRecord> Records(string location, MonthDay? layerDay = null) =>
        StakeReader.Read(SideFile.Table(location), () => MethodsBeside(location) is { } methods ? SideFile.Table(methods) : null, layerDay);

    /// <summary>SUMup_2024_SMB_greenland.csv goes with SUMup_2024_SMB_methods.tsv. Its density and temperature tables have methods of their own.</summary>
    public static string? MethodsBeside(string location)
    {
        var name = Path.GetFileName(location).ToUpperInvariant();
        return SideFile.Beside(location)
            .Where(other => MethodsName().IsMatch(Path.GetFileName(other)))
            .MaxBy(other => name.AsSpan().CommonPrefixLength(Path.GetFileName(other).ToUpperInvariant()));
    }

    [GeneratedRegex(@"^(?!.*(density|temperature)).*methods\.(tsv|csv|txt)$", RegexOptions.IgnoreCase)]
    private static partial Regex MethodsName();
}
