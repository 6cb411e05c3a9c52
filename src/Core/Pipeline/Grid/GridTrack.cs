namespace IcePipeline.Pipeline.Grid;

/// <summary>One year's snow in one bin along a track. The rate and its standard errors are in metres of water a year.</summary>
/// <param name="Year">The summer that begins it.</param>
internal readonly record struct YearlyBin(
    double Latitude, double Longitude, int Year, double Rate, double PickError, double DensityError, double DatingError, bool LeansOnClimate);

/// <summary>A transect as the grid needs it.</summary>
/// <param name="Flight">The same for the transects of one segment, which must follow one another.</param>
/// <param name="ReadBins">Reads them anew. A sequence that was kept would keep its reader's buffers too.</param>
internal sealed record GridTrack(string Flight, string Season, Func<IEnumerable<YearlyBin>> ReadBins);
