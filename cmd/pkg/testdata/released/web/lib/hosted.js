window.hosted = true;
