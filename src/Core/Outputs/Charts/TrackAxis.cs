using IcePipeline.Pipeline.Date;

namespace IcePipeline.Outputs.Charts;

/// <summary>The axis along a transect that its charts share: kilometres, or a share of the track where those are not known.</summary>
internal sealed class TrackAxis
{
    private const int Pixels = 1200;

    private readonly double _startMetres, _lengthMetres;
    private readonly bool _measured;

    public TrackAxis(DatedTransect transect)
    {
        _startMetres = transect.Soundings.Min(sounding => sounding.AlongMetres);
        _lengthMetres = Math.Max(1, transect.Soundings.Max(sounding => sounding.AlongMetres) - _startMetres);
        _measured = transect.Soundings.Any(sounding => sounding.Measured);
        Axis = _measured ? new Axis("Distance along the segment (km)", _startMetres / 1000, (_startMetres + _lengthMetres) / 1000, Pixels) : new Axis("Along the transect (%)", 0, 100, Pixels);
    }

    public Axis Axis { get; }

    public double At(Sounding sounding) => _measured ? sounding.AlongMetres / 1000 : 100 * (sounding.AlongMetres - _startMetres) / _lengthMetres;

    /// <summary>Divides a sequence wherever two neighbours are apart.</summary>
    public static List<List<T>> Runs<T>(IEnumerable<T> items, Func<T, T, bool> areApart)
    {
        var runs = new List<List<T>>();
        foreach (var item in items)
        {
            runs.AddRange(runs.Count == 0 || areApart(runs[^1][^1], item) ? [[]] : []);
            runs[^1].Add(item);
        }

        return runs;
    }
}
