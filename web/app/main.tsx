document.title = 'Freshet';
