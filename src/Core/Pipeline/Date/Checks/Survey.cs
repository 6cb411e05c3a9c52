using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Pipeline.Date.Checks;

/// <summary>
/// The dated transects of a campaign, by place. It keeps only which coarse cells each one crosses, and the bins of the few in use;
/// the rest are read again when needed.
/// </summary>
/// <param name="reachKm">The greatest distance that will be asked about.</param>
internal sealed class Survey(IEnumerable<TransectSummary> transects, Func<TransectSummary, SurveyBin[]> read, double reachKm)
{
    private const int MaxKeptBins = 50_000;
    private const double LeastReachKm = 10;

    private readonly Dictionary<int, SurveyBin[]> _kept = [];
    private PlaceIndex<int>? _index;
    private int _keptBins;

    /// <summary>In the order they were flown.</summary>
    public IReadOnlyList<TransectSummary> Transects { get; } =
        [.. transects.Where(transect => transect is { Accumulation: not null, LengthKm: not null }).OrderBy(transect => transect.Accumulation!.FlightDate).ThenBy(transect => transect.Id, StringComparer.Ordinal)];

    public SurveyBin[] Bins(int transect)
    {
        if (!_kept.TryGetValue(transect, out var bins))
        {
            if (_keptBins > MaxKeptBins)
            {
                _kept.Clear();
                _keptBins = 0;
            }

            _kept[transect] = bins = read(Transects[transect]);
            _keptBins += bins.Length;
        }

        return bins;
    }

    /// <summary>The transects that may have a bin within reach, some more than once.</summary>
    public IEnumerable<int> Around(double latitude, double longitude) => (_index ??= Index()).Around(latitude, longitude);

    private PlaceIndex<int> Index()
    {
        var index = new PlaceIndex<int>(Math.Max(LeastReachKm, reachKm));
        for (var transect = 0; transect < Transects.Count; transect++)
        {
            foreach (var bin in Bins(transect))
            {
                index.Add(bin.Latitude, bin.Longitude, transect);
            }
        }

        return index;
    }
}
