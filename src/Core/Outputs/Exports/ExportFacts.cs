using System.Globalization;
using IcePipeline.Pipeline.Date;

namespace IcePipeline.Outputs.Exports;

/// <summary>What every export says of itself, so that a file is still understood away from its folder.</summary>
internal static class ExportFacts
{
    public const string SimulatedNote = "SIMULATED DATA: these layers were traced in echograms from a simulator, not from a radar.";

    private const int Version = 1;
    private const int MaxNotes = 20;

    public static IEnumerable<(string Name, string Text)> Of(DatedTransect dated, Provenance provenance)
    {
        var transect = dated.Transect;
        (string Name, string? Text)[] facts =
        [
            ("export_version", $"{Version}"),
            ("transect", transect.Id),
            ("segment", transect.SegmentId),
            ("season", transect.Season()),
            ("flight_date", dated.Year?.Flown.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)),
            ("simulated", transect.Simulated ? "true" : "false"),
            ("comment", transect.Simulated ? SimulatedNote : null),
            ("density", string.Join("; ", dated.DensitySources.Take(MaxNotes))),
            ("notes", string.Join('\n', dated.Notes.Take(MaxNotes))),
            ("program_version", provenance.ProgramVersion),
            ("model_digest", provenance.ModelDigest),
            ("plan", provenance.Plan.GetRawText()),
        ];
        return facts.Where(fact => !string.IsNullOrEmpty(fact.Text)).Select(fact => (fact.Name, fact.Text!));
    }

    /// <summary>A line for each frame: its id and the SHA-256 of its file.</summary>
    public static (string Name, string Text) Inputs(DatedTransect dated) =>
        ("input_digests", string.Join('\n', dated.Transect.Pieces.Select(piece => $"{piece.Source.Id} {piece.Source.InputDigest}")));

    /// <summary>The numbers of a rate, named as in accumulation.csv.</summary>
    public static IReadOnlyList<(string Name, string Meaning, Func<Rate, double> Of)> RateParts { get; } =
    [
        ("accumulation", "accumulation rate, water equivalent", rate => rate.Value),
        ("low_95", "lower end of the 95% interval", rate => rate.Value - rate.HalfInterval),
        ("high_95", "upper end of the 95% interval", rate => rate.Value + rate.HalfInterval),
        ("pick_error", "standard error from the picks", rate => rate.PickError),
        ("density_error", "standard error from the density", rate => rate.DensityError),
        ("dating_error", "standard error from the dating", rate => rate.DatingError),
    ];

    /// <summary>As a column's name, which carries the unit.</summary>
    public static string Column(string part) => part == "accumulation" ? "accumulation_m_we_per_year" : part;
}
