namespace IcePipeline.Pipeline.Date.Counting;

/// <summary>What one reflector may be: a weight for each age from 1, for 0 (a crust), and for <see cref="CountPaths.Uncounted"/>.</summary>
internal sealed class AgeOdds
{
    private double[] _weights = new double[2];
    private double _total;

    /// <summary>The likeliest of them.</summary>
    public int Best => Array.IndexOf(_weights, _weights.Max()) - 1;

    /// <summary>The probability of the likeliest answer, where "uncounted" is none.</summary>
    public double Certainty => _total > 0 ? _weights.Skip(1).Max() / _total : 0;

    /// <summary>The probability that it is a summer, of whatever age.</summary>
    public double Summer => _total > 0 ? _weights.Skip(2).Sum() / _total : 0;

    public double Of(int age) => _total > 0 && age + 1 < _weights.Length ? _weights[age + 1] / _total : 0;

    /// <summary>Whether the count speaks clearly against an age, rather than leaving it open or not reaching the reflector.</summary>
    public bool Rejects(int age) => Of(age) + Of(CountPaths.Uncounted) < 0.03;

    public void Add(int age, double weight)
    {
        if (age + 1 >= _weights.Length)
        {
            Array.Resize(ref _weights, age + 8);
        }

        _weights[age + 1] += weight;
        _total += weight;
    }

    public void Add(AgeOdds other, double weight)
    {
        for (var age = CountPaths.Uncounted; age < other._weights.Length - 1; age++)
        {
            if (other.Of(age) > 0)
            {
                Add(age, weight * other.Of(age));
            }
        }
    }
}
