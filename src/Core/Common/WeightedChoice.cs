namespace IcePipeline.Common;

/// <summary>Picks one of the options offered to it, each in proportion to its weight, without keeping them.</summary>
internal struct WeightedChoice<T>(SeededRandom random)
    where T : struct
{
    private double _total;

    public T Chosen { get; private set; }

    public void Offer(T option, double weight)
    {
        _total += weight;
        if (weight > 0 && random.Uniform() * _total <= weight)
        {
            Chosen = option;
        }
    }
}
