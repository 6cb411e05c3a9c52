namespace IcePipeline.Contracts;

/// <summary>One hemisphere's grid of accumulation.</summary>
/// <param name="File">Its name in the result folder.</param>
/// <param name="Projection">EPSG:3413 or EPSG:3031.</param>
/// <param name="Cells">How many have a dated year.</param>
/// <param name="MeanYears">The years of its mean; null if each cell's mean is over the years that it has.</param>
/// <param name="CellsWithMean">How many have all of those years.</param>
public sealed record GridSummary(string File, string Projection, double CellKm, int Cells, YearRange Years, YearRange? MeanYears, int CellsWithMean);

/// <summary>Two seasons over only the cells and years that both have dated. They measured the same snow, so a difference is an error and no trend.</summary>
/// <param name="EarlierMean">In metres of water a year, like <paramref name="LaterMean"/>.</param>
public sealed record SeasonComparison(string Earlier, string Later, int Cells, YearRange Years, double EarlierMean, double LaterMean);
