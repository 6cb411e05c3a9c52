using IcePipeline.Contracts;

namespace IcePipeline.Exports;

internal static class Words
{
    public static string Count(long count, string noun) => FormattableString.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>One of a task's own measures.</summary>
    public static string Measure(IReadOnlyDictionary<string, double>? measures, string name) =>
        measures is not null && measures.TryGetValue(name, out var value) ? FormattableString.Invariant($"{value:F3}") : "none";

    /// <summary>Such as "a bed in 93% of the traces (and 2% bridged), under 1,840 m of ice (1,210 to 2,300)".</summary>
    public static string Ice(IceSummary ice)
    {
        var (thickness, unit) = ice.ThicknessM is null ? (ice.ThicknessBins, "rows") : (ice.ThicknessM, "m");
        var bridged = ice.BedBridgedShare > 0 ? FormattableString.Invariant($" (and {100 * ice.BedBridgedShare:0.#}% bridged)") : "";
        return thickness is null ? "no bed" : FormattableString.Invariant(
            $"a bed in {100 * ice.BedSeenShare:0.#}% of the traces{bridged}, under {thickness.Mean:N0} {unit} of ice ({thickness.Least:N0} to {thickness.Greatest:N0})");
    }
}
