namespace IcePipeline.Pipeline.Score;

/// <summary>Named sums that add up over frames, from which a task works out its own measures.</summary>
internal sealed class Tally() : SortedDictionary<string, double>(StringComparer.Ordinal)
{
    public static Tally Sum(IEnumerable<Tally> tallies)
    {
        var sum = new Tally();
        foreach (var (name, amount) in tallies.SelectMany(tally => tally))
        {
            sum.Increase(name, amount);
        }

        return sum;
    }

    public double Of(string name) => TryGetValue(name, out var amount) ? amount : 0;

    public void Increase(string name, double amount) => this[name] = Of(name) + amount;
}
