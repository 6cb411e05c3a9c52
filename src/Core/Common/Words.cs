namespace IcePipeline.Common;

internal static class Words
{
    public static string Count(long count, string noun) => FormattableString.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>One of a task's own measures.</summary>
    public static string Measure(IReadOnlyDictionary<string, double>? measures, string name) =>
        measures is not null && measures.TryGetValue(name, out var value) ? FormattableString.Invariant($"{value:F3}") : "none";
}
