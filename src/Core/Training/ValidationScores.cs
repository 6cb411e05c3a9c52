namespace IcePipeline.Training;

/// <summary>A network's scores on frames that were kept out of its training.</summary>
/// <param name="Threshold">Where the strict score is best.</param>
internal sealed record ValidationScores(int Frames, double Ods, double StrictOds, double Threshold);
