namespace IcePipeline.Benchmarks.Peer;

/// <summary>A figure over several turns.</summary>
internal sealed record Figure(double Median, double Least, double Most, int Turns)
{
    public static Figure Of(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return new Figure((sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2, sorted[0], sorted[^1], sorted.Length);
    }

    public string Text(string unit) => $"{Median:F2}{unit} ({(Turns == 1 ? "one turn" : $"{Least:F2}–{Most:F2}")})";
}

/// <summary>A line of the table.</summary>
/// <param name="Result">How many times faster we are, or else a percentage.</param>
internal sealed record Line(string Measure, double OurSeconds, double OtherSeconds, Figure Result, string Unit, string Target, bool Met, string Notes)
{
    /// <summary>Each of our turns is set against the other side's turn that ran next to it.</summary>
    public static Line Ratio(string measure, IEnumerable<(double Ours, double Other)> turns, double target, string notes)
    {
        var ratio = Figure.Of(turns.Select(turn => turn.Other / turn.Ours));
        var (ours, other) = (Figure.Of(turns.Select(turn => turn.Ours)), Figure.Of(turns.Select(turn => turn.Other)));
        return new Line(measure, ours.Median, other.Median, ratio, "×", $"{target}×", ratio.Median >= target, notes);
    }

    public override string ToString() => $"| {Measure} | {Time(OurSeconds)} | {Time(OtherSeconds)} | {Result.Text(Unit)} | {Target}: {(Met ? "met" : "**missed**")} | {Notes} |";

    private static string Time(double seconds) => seconds < 1 ? $"{1000 * seconds:F1} ms" : $"{seconds:N2} s";
}
