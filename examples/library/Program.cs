using Islands;
using LibraryExample;

var result = Optimizer.Minimize(
    x => x.Zip(x[1..], (a, b) => (100 * Math.Pow(b - (a * a), 2)) + Math.Pow(1 - a, 2)).Sum(),
    DecisionVariable.Box(dimension: 10, lower: -5, upper: 5));
Console.WriteLine($"Rosenbrock: {result.Best.Value:G3} at x[1] = {result.Best.X[0]:F4}");

await Tour.DesignSpringAsync(folder: args is [var given] ? given : "runs/spring");
Tour.ChooseParts();
await Tour.TradeOffAsync();
Tour.AskAndTell();
Tour.BringAlgorithms();
