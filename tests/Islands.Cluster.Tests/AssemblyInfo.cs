[assembly: StartsProcesses]
